"""The walk's steady state on every strong component that holds a cycle."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Mask,
    Sparse,
    group_by,
    keep_entries,
    look_up,
    rank_by_mass,
    renumber,
    rows_of,
    strong_components,
    sum_by,
    with_data,
)
from cyclemod._utils.caching import Value, cached_property
from cyclemod._utils.messages import note, report_progress
from cyclemod._utils.process import contained
from cyclemod.cycles.walk.elimination import TINY, dense_stationary
from cyclemod.cycles.walk.stationary import SMALL, stationary_law

#: What an edge's weight measures.
Kind = Literal["weights", "rates", "flows"]
#: Entries of the dense blocks that are handled at once.
_STACKED = 2**16


def cyclic_components(weights: Sparse) -> Ints:
    """Number the strong components by falling size; a node on no cycle gets -1."""
    labels = strong_components(weights)
    cyclic = (np.bincount(labels)[labels] > 1) | (weights.diagonal() > 0)
    labels = renumber(np.where(cyclic, labels, -1))
    return look_up(rank_by_mass(labels, np.ones(len(labels))), labels)


@dataclass(frozen=True, eq=False)
class Components(Value):
    """The strong components that hold a cycle."""

    labels: Ints

    def __len__(self) -> int:
        return len(self.sizes)

    @cached_property
    def sizes(self) -> Ints:
        return np.bincount(self.labels[self.labels >= 0])

    @cached_property
    def _grouped(self) -> tuple[Ints, Ints]:
        return group_by(self.labels, len(self))

    @cached_property
    def place(self) -> Ints:
        """Each node's number within its component."""
        starts, nodes = self._grouped
        place = np.full(len(self.labels), -1, np.int32)
        place[nodes] = np.arange(len(nodes)) - starts[self.labels[nodes]]
        return place

    def members(self, component: int) -> Ints:
        starts, nodes = self._grouped
        return nodes[starts[component] : starts[component + 1]]

    def inside(self, matrix: Sparse) -> Sparse:
        """Drop the edges between components."""
        if self.sizes[0] == len(self.labels):
            return matrix
        home = self.labels[rows_of(matrix)]
        return keep_entries(matrix, (home == self.labels[matrix.indices]) & (home >= 0))

    def block(self, matrix: Sparse, component: int) -> Sparse:
        """Cut one component from a matrix that has no edges between components."""
        size = self.sizes[component]
        if size == len(self.labels):
            return matrix
        rows = matrix[self.members(component)]
        return Sparse((rows.data, self.place[rows.indices], rows.indptr), shape=(size, size))

    def stacks(self, matrix: Sparse, chosen: Mask) -> Iterator[tuple[Ints, Floats]]:
        """Yield the chosen components, many of one size at a time, so that each costs no call.

        A stack is their members, in rows, and their dense blocks of a matrix as `block` takes it.
        """
        starts, nodes = self._grouped
        for size in np.unique(self.sizes[chosen]).tolist():
            numbers = np.flatnonzero(chosen & (self.sizes == size))
            for part in np.array_split(numbers, -(-len(numbers) // (_STACKED // size**2 + 1))):
                members = nodes[starts[part, None] + np.arange(size)]
                rows, blocks = matrix[members.ravel()], np.zeros((members.size, size))
                blocks[rows_of(rows), self.place[rows.indices]] = rows.data
                yield members, blocks.reshape(len(part), size, size)

    def total(self, values: Floats) -> Floats:
        """Sum a value of the nodes over each component."""
        return sum_by(self.labels, values, len(self))


@dataclass(frozen=True, eq=False)
class Walk(Value):
    """The steady state. `pi` and `flow` each sum to 1 on every component."""

    components: Components
    #: The share of time at each node; 0 on acyclic nodes.
    pi: Floats
    #: The share of steps on each edge inside a component.
    flow: Sparse
    #: For each component, what a flow of 1 is in the input's own unit.
    unit: Floats
    #: Which components consist of one cycle.
    is_ring: Mask

    @cached_property
    def visits(self) -> Floats:
        """The share of steps from each node. It differs from `pi` only for rates."""
        return self.flow.sum(axis=1)

    def block(self, component: int) -> Sparse:
        """Return one component's flow."""
        return self.components.block(self.flow, component)


def transition_matrix(weights: Sparse) -> Sparse:
    """Return the weights divided by their row sums."""
    rows = rows_of(weights)
    # Dividing by the largest entry first keeps the sums finite.
    scaled = with_data(weights, weights.data / weights.max(axis=1).toarray()[rows])
    return with_data(weights, np.maximum(scaled.data / scaled.sum(axis=1)[rows], TINY))


@contained()
def solve_walk(weights: Sparse, components: Components, kind: Kind) -> Walk:
    """Solve each component on its own, without the edges that leave it."""
    report_progress("Solving the walk")
    inside = components.inside(weights)
    rates = inside if kind == "rates" else transition_matrix(inside)
    rows = rows_of(rates)
    pi = np.zeros(weights.shape[0])
    pi[rows] = 1 / rates.data  # Right for rings, which are most of the small components.
    is_ring = components.total(np.diff(inside.indptr)) == components.sizes
    fallbacks = set()
    is_small = components.sizes <= SMALL
    for members, blocks in components.stacks(rates, is_small & ~is_ring):
        pi[members] = dense_stationary(blocks)
    for component in np.flatnonzero(~is_small & ~is_ring).tolist():
        law, fallback = stationary_law(components.block(rates, component))
        pi[components.members(component)] = law
        fallbacks.add(fallback)
    for solver in sorted(filter(None, fallbacks)):
        note(f"The walk mixes too slowly for sweeps, so its stationary law was found by {solver}.")
    pi /= look_up(components.total(pi), components.labels, 1)
    flux = with_data(rates, pi[rows] * rates.data)
    total = components.total(flux.sum(axis=1))
    flow = with_data(rates, flux.data / total[components.labels[rows]])
    if kind == "flows":
        total = components.total(inside.sum(axis=1))
    unit = np.ones(len(total)) if kind == "weights" else total
    return Walk(components, pi, flow, unit, is_ring)
