"""`Account`: an input's own tables and sentences on the partitions of a run."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Sparse, significant, throughput, with_data
from cyclemod._utils.caching import cached_property
from cyclemod._utils.words import counted
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.open_cycles import has_one_way_paths
from cyclemod.cycles.steady_flow import steady_flow
from cyclemod.data.sections import Section
from cyclemod.options import AnalysisOptions
from cyclemod.search.partition import Partition

#: Self-loops that hold more of the flow than this outweigh all other cycles together.
_MOSTLY_LOOPS = 0.5


class Found(NamedTuple):
    """What a run found, as far as an input needs it."""

    cycles: Cycles
    #: By method. The user's own partition is not among them.
    partitions: Mapping[str, Partition]
    #: The one that links, bridges and pictures are of.
    main: Partition
    #: The recommended answer, which is sought even if it was not asked for.
    recommended: Partition
    #: Those of the cycle walk, from the largest.
    eigenvalues: Floats
    options: AnalysisOptions
    #: Whether tables are to list all their rows, however many.
    lists_all: bool = False


@dataclass(frozen=True, eq=False)
class Traffic:
    """The measure by which all views size and order their nodes, so that they compare."""

    network: Network
    #: Each edge's share, and each node's.
    edges: Sparse
    nodes: Floats
    #: What the shares are of, in words.
    of: str
    #: Names a module from its nodes, where their own names mean nothing to a reader.
    naming: Callable[[Ints], str] | None = None
    #: What its nodes are called, if not nodes.
    noun: str | None = None

    @cached_property
    def busiest(self) -> Ints:
        """The nodes by falling share."""
        return np.argsort(-significant(self.nodes), kind="stable")


@dataclass(frozen=True, eq=False)
class Account:
    """That of a plain network. Other kinds of input override what they have more to say about."""

    found: Found

    #: What the input is called.
    noun: ClassVar[str] = "network"
    #: Whether the report's first screen names the nodes that bridge modules.
    tells_of_bridges: ClassVar[bool] = True
    #: What the repeats behind the recommended modules' stability are called.
    repeats: ClassVar[str] = "searches on perturbed weights"

    @property
    def has_own_arrow(self) -> bool:
        """Whether it says itself if the input is reversible, so that the walk need not."""
        return False

    @property
    def network(self) -> Network:
        return self.found.cycles.network

    @cached_property
    def traffic(self) -> Traffic:
        edges, of = self.network.shares, "weight"
        # A fast exit from a rare state is idle.
        if self.network.kind == "rates" and len(self.found.cycles):
            flow = steady_flow(self.found.cycles)
            edges, of = with_data(flow, flow.data / flow.data.sum()), "steady flow"
        return Traffic(self.network, edges, throughput(edges), of)

    def populations(self, partition: Partition) -> Floats | None:
        """Return each module's share of the time, if the input tells it."""
        return None

    def node_columns(self) -> dict[str, Floats]:
        """Return more columns for nodes.csv."""
        return {}

    def tables(self) -> dict[str, pd.DataFrame]:
        """Return more tables, by their file's stem. One with a usual name replaces the usual."""
        return {}

    def files(self) -> dict[str, Any]:
        """Return the content of other files by their names; io/contents.py writes them."""
        return {}

    def pictures(self) -> dict[str, Any]:
        """Return the subjects of more pictures by their names; report/folder.py draws them."""
        return {}

    def figures(self) -> dict[str, Any]:
        """Return more entries for summary.json. These are there for every input."""
        of_series = ["irreversibility_p_value", "entropy_production_rate", "kinetics"]
        return dict.fromkeys([*of_series, "events", "paths"])

    def size(self) -> str:
        edges = counted(self.network.weights.nnz, "edge")
        return f"{self.noun} of {counted(len(self.network), 'node')} and {edges}"

    def findings(self) -> Iterable[str]:
        """Return more sentences on what was found."""
        return ()

    def certainty(self) -> Iterable[str]:
        """Return more sentences on how sure that is."""
        return ()

    def preparation(self) -> Iterable[str]:
        """Return the sentences of a paper's methods on what was done before the search."""
        if self.network.kind == "rates":
            yield "The weights were rates, and each edge counted by its steady flux."

    def methods(self) -> Iterable[str]:
        """Return more sentences for a paper's methods."""
        return ()

    def cautions(self) -> Iterable[str]:
        """Return the warnings that suit this kind of input. Only data with cycles is asked."""
        return ()

    def cycle_cautions(self) -> Iterator[str]:
        """Yield those that concern only its cycles, and the methods that build on them."""
        if (loops := self.network.walk.block(0).diagonal().sum()) > _MOSTLY_LOOPS:
            flow = "flow that returns" if has_one_way_paths(self.found.cycles) else "flow"
            yield (
                f"Self-loops hold {loops:.0%} of the {flow}, which hides the circulation and "
                "makes sticky nodes modules of their own. --loops drop removes them."
            )

    def sections(self) -> Iterable[Section]:
        return ()
