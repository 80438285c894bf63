"""Maximize Q or Q̄, with the number of modules free or fixed."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    contract,
    indicator,
    keep_entries,
    renumber,
    row_argmax,
    rows_of,
    sum_by,
    with_data,
    without_diagonal,
)
from cyclemod._utils.caching import cached_property
from cyclemod._utils.compiling import kernel
from cyclemod._utils.limits import DENSE_NODES
from cyclemod.cycles.communication.factored import Factored
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.search.kernels import Graph
from cyclemod.search.leiden import Leiden, as_graph
from cyclemod.search.modularity import modularity

#: Edges that one search may visit, summed over its rounds; a node costs as much as several.
_WORK, _NODE_COST = 2 * 10**7, 8
#: Rounds, and more for each node, after which small graphs have met the brute-force optimum.
_ROUNDS, _ROUNDS_PER_NODE = 100, 25
#: Lowering the resolution by a hair makes ties, as on a plain ring, fall to fewer modules.
TIE_BREAK = 1 - 1e-9
#: Modules that a node of a large graph is tried in, besides its own.
_CANDIDATES = 3
#: Pairs of blocks on a common cycle up to which all are counted. Beyond that, only those that lie
#: within _REACH blocks of each other are, since the others tell little but the background.
_DENSE_PAIRS, _REACH = 10**9, 12
#: The share of the effort for a search that is one step of several.
_REFINING_EFFORT = 1 / 8
#: Blocks are grown further only if that shrinks their number to this share.
_SHRINKING = 0.9
#: If a node's cycles are on average no longer than this, I is hardly larger than its factors.
_SHORT_CYCLES = 8
#: Sweeps of exact moves, each a pass over all cycles, end at this count or at this gain in Q̄,
#: which is about its sampling error. A hurried search ends sooner.
_SWEEPS, _LEAST_GAIN = 20, 5e-4
#: Floors that keep a resolution, and a mass that divides, above zero.
_LEAST_RESOLUTION, _LEAST_MASS = 1e-3, 1e-9


@dataclass(frozen=True)
class Search:
    """The settings of one maximization."""

    resolution: float = 1.0
    #: The number of modules, or None to leave it free.
    count: int | None = None
    seed: int = 0
    threads: int | None = 1
    #: A factor on the number of rounds.
    effort: float = 1.0

    def on(self, graph: Graph) -> Leiden:
        return Leiden(graph, self.resolution * TIE_BREAK, self.seed)


def _rounds(size: int, entries: int) -> tuple[int, int]:
    """Return the rounds that a search of such a graph can afford, and those that it should have."""
    return _WORK // (entries + _NODE_COST * size), _ROUNDS + _ROUNDS_PER_NODE * size


def maximize_explicit(
    matrix: Sparse, mass: Floats, search: Search, start: Ints | None = None
) -> Ints:
    """Return the labels that maximize Σ_m (matrix inside m − R · mass(m)²)."""
    return maximize_graph(as_graph(matrix, mass), search, start)


def maximize_graph(graph: Graph, search: Search, start: Ints | None = None) -> Ints:
    leiden = search.on(graph)
    rounds = max(int(search.effort * min(_rounds(leiden.size, len(graph[1])))), 2)
    labels = leiden.search(np.arange(leiden.size) if start is None else start, search.count, rounds)
    return renumber(labels) if search.count else leiden.connected(labels)


@dataclass(frozen=True, eq=False)
class Objective:
    """Q̄ over items that are nodes or groups of nodes."""

    matrix: Factored
    mass: Floats
    #: The flow between items. Only items that it joins are tried together on a large graph.
    neighbours: Sparse

    @classmethod
    def of(cls, graph: CommunicationGraph) -> "Objective":
        return cls(graph.factored, graph.pi, graph.neighbours)

    @cached_property
    def explicit(self) -> Sparse | None:
        """The matrix multiplied out, if the items are few or the cycles short."""
        if len(self.mass) <= DENSE_NODES:
            return Sparse(self.matrix.dense)
        if self.pairs > _SHORT_CYCLES * self.matrix.entries:
            return None
        return self.matrix.sparse()

    @property
    def pairs(self) -> float:
        """The pairs of items on a common cycle, summed over the cycles."""
        return float(np.square(np.diff(self.matrix.incidence.rows.indptr), dtype=float).sum())

    def contracted(self, labels: Ints) -> "Objective":
        mass = sum_by(labels, self.mass)
        return Objective(self.matrix.contracted(labels), mass, contract(self.neighbours, labels))

    def value(self, labels: Ints, resolution: float) -> float:
        inside = self.matrix.factors @ self.matrix.squares(labels)
        return modularity(inside, np.bincount(labels, self.mass), resolution)


def maximize_factored(
    objective: Objective, search: Search, rival: Callable[[], Ints] | None = None
) -> Ints:
    """Return the labels that maximize Q̄, without multiplying out a large matrix.

    Blocks grown on the network's own edges stand in for nodes until few are left. They are
    grouped on exact weights, and then single nodes move by their exact gains. Unless the search
    can afford to be thorough, it also improves on the labels of `rival`, and keeps the better.
    """
    matrix, mass = objective.explicit, objective.mass
    if matrix is not None:
        affordable, thorough = _rounds(len(mass), matrix.nnz)
        found = [maximize_explicit(matrix, mass, search)]
        if rival and affordable < thorough:
            brief = replace(search, effort=search.effort * _REFINING_EFFORT)
            found.append(maximize_explicit(matrix, mass, brief, rival()))
    else:
        flow = objective.neighbours / objective.neighbours.sum()
        blocks = _grow_blocks(flow, flow.sum(axis=1), search.resolution, search)
        starts = [_group_blocks(objective, blocks, search), *([rival()] if rival else [])]
        whole = [start for start in starts if not search.count or start.max() + 1 == search.count]
        found = [_move_by_exact_gains(objective, start, search) for start in whole]
    best = found[0]
    if len(found) > 1:
        best = max(found, key=lambda labels: objective.value(labels, search.resolution * TIE_BREAK))
    return best if search.count or matrix is not None else objective.matrix.connected_parts(best)


def maximize_groups(objective: Objective, groups: Ints, search: Search) -> Ints:
    """Return a label for each group of items, kept whole. Items in group -1 are left out."""
    if objective.explicit is None:
        return maximize_factored(objective.contracted(groups), search)
    mass = sum_by(groups, objective.mass)
    return maximize_explicit(contract(objective.explicit, groups), mass, search)


def move_nodes(objective: Objective, labels: Ints, search: Search) -> Ints:
    """Move single items between the given modules, which keep their numbers."""
    fixed = replace(search, count=labels.max() + 1)
    if objective.explicit is None:
        return _move_by_exact_gains(objective, labels, fixed)
    return move_explicit(objective.explicit, objective.mass, labels, fixed)


def move_explicit(matrix: Sparse, mass: Floats, labels: Ints, search: Search) -> Ints:
    """Move single nodes until none gains. With a count, no module appears or vanishes."""
    return search.on(as_graph(matrix, mass)).moved(labels, fixed=bool(search.count))


def _grow_blocks(matrix: Sparse, mass: Floats, resolution: float, search: Search) -> Ints:
    alone, free = np.arange(len(mass)), replace(search, resolution=resolution, count=None)
    blocks = renumber(move_explicit(matrix, mass, alone, free))
    return blocks if blocks.max() + 1 >= (search.count or 1) else alone


def _group_blocks(objective: Objective, blocks: Ints, search: Search) -> Ints:
    coarse = objective.contracted(blocks)
    size = len(coarse.mass)
    if size <= DENSE_NODES and coarse.pairs <= _DENSE_PAIRS:
        return maximize_factored(coarse, replace(search, effort=search.effort * _REFINING_EFFORT))[
            blocks
        ]
    excess, background = _excess_between_neighbours(coarse)
    resolution = max(search.resolution - background, 0.0)
    larger = _grow_blocks(excess, coarse.mass, resolution, search)
    if larger.max() + 1 < _SHRINKING * size:
        return _group_blocks(coarse, larger, search)[blocks]
    if search.count:
        rest = replace(search, resolution=max(resolution, _LEAST_RESOLUTION))
        larger = maximize_explicit(excess, coarse.mass, rest)
    return larger[blocks]


def _excess_between_neighbours(objective: Objective) -> tuple[Sparse, float]:
    """Write I as about ρ π πᵀ plus an excess between neighbours; return the excess and ρ."""
    mass, matrix = objective.mass, objective.matrix
    close, all_close = matrix.close_pairs(without_diagonal(objective.neighbours), _REACH)
    expected = mass[rows_of(close)] * mass[close.indices]
    apart = objective.value(np.zeros(len(mass), int), 0) - matrix.diagonal.sum() - all_close
    room = max(mass.sum() ** 2 - mass @ mass, _LEAST_MASS)
    strangers = room - expected.sum()
    by_chance = max(all_close - close.sum(), 0) / strangers if strangers > _LEAST_MASS else 0.0
    return with_data(close, close.data - by_chance * expected), by_chance + max(apart, 0) / room


def candidate_modules(neighbours: Sparse, labels: Ints, most: int) -> Sparse:
    """Return, item by module, each item's own module and the `most` it has most flow with."""
    count = int(labels.max()) + 1
    at_home = indicator(labels, count)
    links = neighbours @ at_home
    chosen = _heaviest_in_rows(links.indptr, links.indices, links.data, labels, most)
    return keep_entries(links, chosen) + at_home


def _move_by_exact_gains(objective: Objective, labels: Ints, search: Search) -> Ints:
    """Move all nodes that gain at once; where they spoil each other's gain, only the best."""
    mass, resolution = objective.mass, search.resolution * TIE_BREAK
    neighbours, diagonal = without_diagonal(objective.neighbours), objective.matrix.diagonal
    value = objective.value(labels, resolution)
    for _ in range(_SWEEPS):
        asked = candidate_modules(neighbours, labels, _CANDIDATES)
        item, module = rows_of(asked), asked.indices
        home = module == labels[item]
        links = objective.matrix.masked_product(with_data(asked, 1.0 * home))
        others = np.bincount(labels, mass)[module] - home * mass[item]
        worth = links - home * diagonal[item] - resolution * mass[item] * others
        staying = np.bincount(item[home], worth[home], minlength=len(mass))
        gains = with_data(asked, 2 * (worth - staying[item]))
        target, gain = row_argmax(gains), gains.max(axis=1).toarray()
        if not search.count:  # An item may also leave for a module of its own, which is worth 0.
            leaves = (-2 * staying > gain) & (np.bincount(labels)[labels] > 1)
            target = np.where(leaves, labels.max() + np.cumsum(leaves), target)
            gain = np.where(leaves, -2 * staying, gain)
        movers = np.argsort(-gain, kind="stable")[: np.count_nonzero(gain > 0)]
        while len(movers):
            moved = labels.copy()
            moved[movers] = target[movers]
            if search.count:  # A module that all its nodes would leave keeps them.
                emptied = np.bincount(moved, minlength=search.count) == 0
                moved = np.where(emptied[labels], labels, moved)
            complete = not search.count or np.count_nonzero(np.bincount(moved)) == search.count
            if complete and (reached := objective.value(moved, resolution)) > value:
                break
            movers = movers[: len(movers) // 2]
        if not len(movers):
            break
        gained, labels, value = reached - value, renumber(moved), reached
        if gained < _LEAST_GAIN / min(search.effort, 1):
            break
    return labels


@kernel
def _heaviest_in_rows(starts: Ints, columns: Ints, values: Floats, skip: Ints, most: int) -> Ints:
    chosen = np.zeros(len(values), np.bool_)
    for row in range(len(skip)):
        for _ in range(most):
            best = -1
            for entry in range(starts[row], starts[row + 1]):
                free = not chosen[entry] and columns[entry] != skip[row]
                if free and (best < 0 or values[entry] > values[best]):
                    best = entry
            if best >= 0:
                chosen[best] = True
    return chosen
