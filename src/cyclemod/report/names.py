"""Names for modules: from their leading nodes, or from a column that the user brought."""

from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, Sparse, order_by, rows_of
from cyclemod.search.matching import agreement, shared_nodes

#: A name lists up to so many nodes, and stops once it would have more characters than this.
LEADERS, _LONGEST_NAME = 3, 28
#: A module is called after the value that this share of its nodes have, or else after two.
_MOST_NODES = 0.6
#: The make-up in words lists so many values.
_VALUES_IN_WORDS = 3
#: Columns that hold another name for each node.
_NAME_COLUMNS = ("name", "label", "title")


@dataclass(frozen=True, eq=False)
class Column:
    """One of the user's columns, as text."""

    name: str
    #: Each node's position in `values`, or -1 for an empty cell.
    codes: Ints
    values: list[str]

    @classmethod
    def of(cls, cells: pd.Series) -> "Column":
        texts = cells.dropna().convert_dtypes().map(str).astype(object)
        codes, values = pd.factorize(texts[texts != ""].reindex(cells.index), sort=True)
        return cls(str(cells.name), codes, list(values))

    @property
    def is_category(self) -> bool:
        """Whether nodes share its values. Otherwise it names each of them."""
        return 0 < 2 * len(self.values) <= int(np.count_nonzero(self.codes >= 0))

    def title_of(self, value: str) -> str:
        """A bare number would be taken for a module's or a node's."""
        return f"{self.name} {value}" if value.lstrip("-").isdigit() else value

    def make_up(self, labels: Ints) -> pd.DataFrame:
        """Return how many nodes of each module have each value, the most common first."""
        counts: Sparse = shared_nodes(labels, self.codes)
        modules = rows_of(counts)
        table = pd.DataFrame(
            {
                "module": modules,
                "value": np.array(self.values, object)[counts.indices],
                "nodes": counts.data.astype(int),
                "share": counts.data / counts.sum(axis=1)[modules],
            }
        )
        return table.iloc[order_by(modules, -counts.data)].reset_index(drop=True)


def most_telling(table: pd.DataFrame, labels: Ints) -> Column | None:
    """Return the column of categories that agrees best with the modules, or else one of names."""
    columns = [Column.of(cells) for _, cells in table.items()]

    def fit(column: Column) -> float:
        known = (column.codes >= 0) & (labels >= 0)
        return agreement(column.codes[known], labels[known]) * known.mean() if known.any() else 0

    if categories := [
        column for column in columns if column.is_category and len(column.values) > 1
    ]:
        return max(categories, key=fit)
    return next((column for column in columns if column.name.lower() in _NAME_COLUMNS), None)


def column_of_names(table: pd.DataFrame) -> Column | None:
    called = (
        Column.of(cells) for name, cells in table.items() if str(name).lower() in _NAME_COLUMNS
    )
    return next((column for column in called if not column.is_category), None)


def by_leaders(leaders: list[str], noun: str | None = None) -> str:
    """Join as many of a module's leading nodes as make a short name.

    A bare number gets a noun, or it would be taken for the module's own.

    >>> by_leaders(["ATL", "ORD", "DFW"]), by_leaders(["United States of America", "China"])
    ('ATL, ORD, DFW', 'United States of America')
    >>> by_leaders(["1"]), by_leaders(["7", "3"]), by_leaders(["7", "3"], "state")
    ('node 1', '7, 3', 'states 7, 3')
    """
    names = (", ".join(leaders[:count]) for count in range(len(leaders), 1, -1))
    name = next((name for name in names if len(name) <= _LONGEST_NAME), "".join(leaders[:1]))
    are_numbers = all(leader.removeprefix("-").isdecimal() for leader in leaders)
    if leaders and are_numbers and (noun or name == leaders[0]):
        return f"{noun or 'node'}{'s' * (name != leaders[0])} {name}"
    return name


def shares_by_module(
    column: Column, make_up: pd.DataFrame, count: int
) -> list[list[tuple[str, float]]]:
    """Return each module's most common values, with their shares."""
    shares: list[list[tuple[str, float]]] = [[] for _ in range(count)]
    for row in make_up.groupby("module").head(_VALUES_IN_WORDS).itertuples():
        shares[row.module].append((column.title_of(row.value), row.share))
    return shares


def by_values(shares: list[list[tuple[str, float]]], leaders: list[list[str]]) -> list[str]:
    """Call each module after its most common values. Its leading node tells namesakes apart.

    >>> shares = [[("EU", 0.9)], [("EU", 0.7)], [("EU", 0.5), ("US", 0.4)], []]
    >>> by_values(shares, [["a"], ["b"], ["c"], ["d"]])
    ['EU (a)', 'EU (b)', 'EU + US', 'd']
    """

    def name_of(common: list[tuple[str, float]], nodes: list[str]) -> str:
        if not common:
            return by_leaders(nodes)
        (first, share), *others = common
        if share >= _MOST_NODES:
            return first
        return f"{first} + {others[0][0]}"

    names = list(map(name_of, shares, leaders))
    uses = Counter(names)
    return [
        f"{name} ({nodes[0]})" if uses[name] > 1 and nodes else name
        for name, nodes in zip(names, leaders, strict=True)
    ]


def in_words(shares: list[tuple[str, float]]) -> str:
    """
    >>> in_words([("Europe", 0.9), ("Africa", 0.098), ("Asia", 0.002)])
    'Europe 90%, Africa 10%'
    """
    told = [pair for place, pair in enumerate(shares) if not place or pair[1] >= 0.01]
    return ", ".join(f"{value} {share:.0%}" for value, share in told)
