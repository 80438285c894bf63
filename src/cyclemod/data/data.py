"""`Data`: all that the rest of the library may ask of an input."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, with_data
from cyclemod.cycles.cycles import Cycles, Source
from cyclemod.cycles.network import Network
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.cycles.reweighting import random_shares, reweighted_batches
from cyclemod.cycles.sums import edge_sums
from cyclemod.data import cycle_errors
from cyclemod.data.account import Account, Found
from cyclemod.data.circulation.gauges import Gauge, Largest, memoryless
from cyclemod.data.decomposition import cycles_of, decompose_like
from cyclemod.data.nulls import rewired
from cyclemod.data.ties import Ties, counted_ties
from cyclemod.errors import InputError, NoCycleError
from cyclemod.options import NETWORK, SamplingOptions, SearchOptions
from cyclemod.search.partition import Partition
from cyclemod.search.tempering import traffic


class Changes(NamedTuple):
    """What two inputs of one kind add to the comparison of their results."""

    warnings: Sequence[str] = ()
    rates: pd.DataFrame | None = None
    #: Whether a name means the same node in both.
    shares_nodes: bool = True


class Period(NamedTuple):
    """A part of the input's time, on the same nodes."""

    name: Any
    network: Network
    ties: Ties
    #: Measures what comes back within the period.
    gauge: Callable[[], Gauge]


@dataclass(frozen=True, eq=False)
class Data:
    """An input of any kind. A plain network is this class; other kinds override what differs."""

    network: Network
    #: Its cycles, if they came with it.
    saved: Cycles | None = field(default=None, kw_only=True)

    #: Its key in `options.READING`, which also decides the files of a run.
    kind: ClassVar[str] = NETWORK
    #: Whether the weights define the process. Else the walk's entropy production is not the data's.
    is_markov_chain: ClassVar[bool] = True
    #: The source of its cycles, if the data itself ran through them.
    own_source: ClassVar[Source | None] = None
    #: Whether a resampling starts from its cycles, and so needs some.
    resamples_cycles: ClassVar[bool] = True

    @classmethod
    def claim(cls, given: Any) -> "Data | None":
        """Return what was read as this kind of input, or None if it is another kind."""
        return cls(given) if isinstance(given, Network) else None

    @property
    def as_read(self) -> Any:
        """What `claim` took, or the cycles that came in its place."""
        return self.network if self.saved is None else self.saved

    def decompose(self, options: SamplingOptions) -> Cycles:
        """Find its cycles, or raise `NoCycleError`."""
        return cycles_of(self.network, options)

    def decomposed_like(self, cycles: Cycles, seed: int) -> Cycles:
        """Find its cycles as those of the data were found, of which it is a random copy."""
        return decompose_like(cycles, self.network, seed)

    def cycles(self, options: SamplingOptions, *, required: bool = False) -> Cycles:
        """Return its cycles. Unless some are required, an acyclic input has an empty list."""
        try:
            return self.decompose(options) if self.saved is None else self.saved
        except NoCycleError:
            if required:
                raise
            is_own = options.method == "sample" and not options.open
            return Cycles.none(self.network, (is_own and self.own_source) or "exact")

    def known_cycles(self) -> Cycles:
        """Return the cycles that need no sample: its own or its saved ones, or else none."""
        if self.own_source or self.saved is not None:
            return self.cycles(SamplingOptions())
        return Cycles.none(self.network)

    def gauge(self, cycles: Cycles) -> Gauge:
        """Return the way to measure how much of its weight comes back."""
        if isinstance(cycles, OpenCycles):
            return memoryless(cycles)
        return Largest(traffic(self.network))

    def recommended(self, options: SearchOptions) -> Partition | None:
        """Return its recommended modules, or None to have them found from its network."""
        return None

    def no_modules(self, consequence: str = "") -> str:
        """Say that it has no modules, and what follows if any that were found are noise."""
        return (
            "The network has no modules: no partition of it is better than chance, judged by "
            "random networks with the same degrees and weights." + consequence
        )

    @property
    def has_counts(self) -> bool:
        """Whether its weights are whole numbers, which are taken for counts."""
        return self.network.kind != "rates" and not (self.network.weights.data % 1).any()

    def ties(self) -> Ties | None:
        """Return what joins its nodes, with the data's own error, if the weights give one."""
        return counted_ties(self.network.weights) if self.has_counts else None

    def cycle_variances(self, cycles: Cycles, chosen: Ints) -> Floats | None:
        """Return the squared relative error that the data leave in some cycles' weights."""
        if cycles.is_observed:
            return cycle_errors.of_blocks(cycles, chosen)
        # The cycles of a peeling or a basis jump about when the counts change a little.
        is_smooth = cycles.source not in ("peeling", "basis")
        return cycle_errors.of_walk(cycles, chosen) if self.has_counts and is_smooth else None

    @property
    def has_periods(self) -> bool:
        return False

    def periods(self) -> list[Period]:
        """Return the parts of its time that the modules are to be followed through."""
        return []

    def check_resampling(self, cycles: Cycles) -> None:
        """Refuse data that says nothing of its own uncertainty."""
        if not len(cycles):
            raise InputError("--bootstrap resamples cycles, and the network has none")
        if cycles.is_observed:
            if cycles.batches is None:
                raise InputError("the sequence is too short to cut into blocks for --bootstrap")
        elif not self.has_counts:
            raise InputError(
                "--bootstrap needs a sequence, or weights that are counts (whole numbers)"
            )

    def resampled(self, cycles: Cycles, rng: np.random.Generator) -> Cycles:
        """Return the cycles of a copy that differs as a repeat of the observation would."""
        counts = self.network.weights
        if not cycles.is_observed:
            network = self.with_counts(random_shares(rng, counts.data), rng)
            return decompose_like(cycles, network, int(rng.integers(2**32)))
        copy = reweighted_batches(cycles, rng)
        before, after = (edge_sums(counts, c.starts, c.nodes, c.weights) for c in (cycles, copy))
        factor = np.divide(after, before, out=np.ones(len(before)), where=before > 0)
        return replace(copy, network=self.with_counts(counts.data * factor, rng))

    def with_counts(self, counts: Floats, rng: np.random.Generator) -> Network:
        """Return the network of a resampled copy, whose edges have these weights."""
        return replace(self.network, weights=with_data(self.network.weights, counts))

    def null(self, rng: np.random.Generator) -> Network:
        """Return the network of a copy that has no modules but by chance."""
        return rewired(self.network, rng)

    def changes_to(self, other: "Data") -> Changes:
        return Changes()

    def account(self, found: Found) -> Account:
        """Return its own tables and sentences on what a run found."""
        return Account(found)
