"""`Data`: all that the rest of the library may ask of an input."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, with_data
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.reweighting import random_shares, reweighted_batches
from cyclemod.cycles.sums import edge_sums
from cyclemod.data.account import Account, Found
from cyclemod.data.decomposition import cycles_of, decompose_like
from cyclemod.data.nulls import rewired
from cyclemod.errors import InputError, NoCycleError
from cyclemod.options import NETWORK, SamplingOptions, SearchOptions
from cyclemod.search.partition import Partition


class Changes(NamedTuple):
    """What two inputs of one kind add to the comparison of their results."""

    warnings: Sequence[str] = ()
    rates: pd.DataFrame | None = None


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

    @classmethod
    def claim(cls, given: Any) -> "Data | None":
        """Return what was read as this kind of input, or None if it is another kind."""
        return cls(given) if isinstance(given, Network) else None

    def decompose(self, options: SamplingOptions) -> Cycles:
        """Find its cycles, or raise `NoCycleError`."""
        return cycles_of(self.network, options)

    def cycles(self, options: SamplingOptions, *, required: bool = False) -> Cycles:
        """Return its cycles. Unless some are required, an acyclic input has an empty list."""
        try:
            return self.decompose(options) if self.saved is None else self.saved
        except NoCycleError:
            if required:
                raise
            return Cycles.none(self.network)

    def recommended(self, options: SearchOptions) -> Partition | None:
        """Return its recommended modules, or None to have them found from its network."""
        return None

    def no_modules(self, consequence: str = "") -> str:
        """Say that it has no modules, and what follows if any that were found are noise."""
        return (
            "The network has no modules: no partition of it is better than chance, judged by "
            "random networks with the same degrees and weights." + consequence
        )

    def check_resampling(self, cycles: Cycles) -> None:
        """Refuse data that says nothing of its own uncertainty."""
        if not len(cycles):
            raise InputError("--bootstrap resamples cycles, and the network has none")
        if cycles.is_observed:
            if cycles.batches is None:
                raise InputError("the sequence is too short to cut into blocks for --bootstrap")
        elif self.network.kind == "rates" or (self.network.weights.data % 1).any():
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
