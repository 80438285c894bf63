"""`View`: any partition as a reader sees it: the answer, a level or another method's."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    contract,
    look_up,
    significant,
    sum_by,
    without_diagonal,
)
from cyclemod._utils.caching import cached_property
from cyclemod.data.account import Traffic
from cyclemod.measures.modules import Modules
from cyclemod.measures.verdict import Circulation
from cyclemod.report.names import (
    LEADERS,
    Column,
    by_leaders,
    by_values,
    in_words,
    shares_by_module,
)


@dataclass(frozen=True, eq=False)
class View:
    title: str
    labels: Ints
    traffic: Traffic
    circulation: Circulation
    #: The user's column that names the modules.
    column: Column | None = None
    #: The user's column that has a name for each node.
    titles: Column | None = None
    #: The method's result; a level has none.
    result: Modules | None = None
    #: The user's own name for each node's group.
    groups: pd.Series | None = None
    #: For a series, each module's share of the frames, which need not be that of its states.
    populations: Floats | None = None

    @cached_property
    def count(self) -> int:
        return self.result.total_count if self.result else int(self.labels.max()) + 1

    @cached_property
    def sizes(self) -> Ints:
        return sum_by(self.labels, None, self.count)

    @cached_property
    def shares(self) -> Floats:
        if self.populations is not None:
            return self.populations
        return sum_by(self.labels, self.traffic.nodes, self.count)

    @cached_property
    def heaviest(self) -> Ints:
        """The modules that have nodes, by falling share."""
        order = np.argsort(-significant(self.shares), kind="stable")
        return order[self.sizes[order] > 0]

    @cached_property
    def between(self) -> Sparse:
        """The share that goes from each module to each other one."""
        summed = without_diagonal(contract(self.traffic.edges, self.labels)).copy()
        summed.resize((self.count, self.count))
        return summed

    @cached_property
    def kinds(self) -> list[str]:
        return self.circulation.kinds

    @cached_property
    def ordered(self) -> Ints:
        """The nodes that have a module: module by module, and in each the busiest first."""
        nodes = self.traffic.busiest[self.labels[self.traffic.busiest] >= 0]
        return nodes[np.argsort(self.labels[nodes], kind="stable")]

    @cached_property
    def starts(self) -> Ints:
        """Where each module's nodes start in `ordered`, and then the end."""
        return np.append(0, np.cumsum(self.sizes))

    def members(self, module: int) -> Ints:
        """Return a module's nodes, the busiest first."""
        return self.ordered[self.starts[module] : self.starts[module + 1]]

    def node_names(self, nodes: Ints) -> list[str]:
        """Return what to call these nodes: their value in a column of names, if there is one."""
        names = list(map(str, self.traffic.network.nodes[nodes]))
        if not self.titles:
            return names
        values, codes = self.titles.values, self.titles.codes[nodes].tolist()
        return [name if code < 0 else values[code] for name, code in zip(names, codes, strict=True)]

    @cached_property
    def make_up(self) -> pd.DataFrame | None:
        return self.column.make_up(self.labels) if self.column and self.column.is_category else None

    @cached_property
    def _common_values(self) -> list[list[tuple[str, float]]] | None:
        if self.column is None or self.make_up is None:
            return None
        return shares_by_module(self.column, self.make_up, self.count)

    @property
    def make_up_in_words(self) -> list[str] | None:
        return None if self._common_values is None else list(map(in_words, self._common_values))

    @cached_property
    def names(self) -> list[str]:
        if self.groups is not None:
            examples = self.traffic.network.labels[self.ordered[self.starts[:-1]]]
            return list(map(str, self.groups.reindex(examples)))
        if (naming := self.traffic.naming) and not self.column:
            return [naming(self.members(module)) for module in range(self.count)]
        leaders = [self.node_names(self.members(module)[:LEADERS]) for module in range(self.count)]
        if self._common_values:
            return by_values(self._common_values, leaders)
        return [by_leaders(names, self.traffic.noun) for names in leaders]

    def of_nodes(self, values: list[str]) -> np.ndarray:
        """Give each node its module's value, or None."""
        return look_up(np.array(values, object), self.labels, None)  # type: ignore[arg-type]
