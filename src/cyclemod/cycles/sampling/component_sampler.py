"""Estimate the cycle weights of one strong component, in independent batches.

Self-loops, and traps that are one ring, are not sampled: their weight is their flow. Where the
walk has traps, each is sampled on its own, and the rare crossings come from a coarse walk that
takes each trap as one node. That walk is sampled in the same way, which serves traps of traps.
"""

from itertools import compress

import numpy as np

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    group_by,
    keep_entries,
    offsets,
    rows_of,
    without_diagonal,
)
from cyclemod.cycles import kernels
from cyclemod.cycles.sampling.traps import find_traps, leaks
from cyclemod.cycles.sampling.walkers import AliasTable, Stratum, count_cycles
from cyclemod.cycles.sums import next_entries, select
from cyclemod.cycles.tally import Counter, Tally, concatenate, merge

#: Independent estimates that one sample is made of. Their spread gives every error bar.
BATCHES = 32
#: Crossing cycles up to which each one is traced at least once in every batch.
_FEW_CROSSINGS = 1000
#: Tracing a path through a cell is charged at least this many steps, for its overhead.
_LEAST_CELL_STEPS = 8
#: Room reserved beyond one entry a step, since the chains that walkers start with close too.
_SPARE_ENTRIES = 2**16


class Sampler:
    """Everything about one component's flow that all batches share."""

    def __init__(self, flow: Sparse) -> None:
        loops = np.flatnonzero(flow.diagonal())
        self.known = Tally.of(np.arange(len(loops) + 1), loops, flow.diagonal()[loops])
        jumps = without_diagonal(flow)
        self.size = jumps.shape[0]
        traps = find_traps(jumps)
        #: A bound on the relative bias of the cycles through each node.
        self.slack = np.zeros(self.size)
        self.crossings = None
        inside = jumps
        if traps is None:
            traps = np.zeros(self.size, int)
        else:
            self.crossings = _Crossings(jumps, traps)
            self.slack = self.crossings.slack
            inside = keep_entries(jumps, ~self.crossings.is_crossing)
        self.alias = AliasTable.of(inside)
        through = inside.sum(axis=1)
        starts, members = group_by(traps, traps.max() + 1)
        edges, sizes = np.bincount(traps[members], np.diff(inside.indptr)[members]), np.diff(starts)
        mass, is_ring = np.bincount(traps[members], through[members]), edges == sizes
        if is_ring.any():
            rings = Tally.rings(
                inside, members[starts[:-1][is_ring]], sizes[is_ring], mass[is_ring]
            )
            self.known = concatenate([self.known, rings])
        sampled = compress(np.split(members, starts[1:-1]), ~is_ring)
        self.strata = [Stratum(nodes, np.cumsum(through[nodes])) for nodes in sampled]
        # Heavy traps set the flow residual, and large ones need steps to be covered at all.
        mass, edges = mass[~is_ring], edges[~is_ring]
        self.shares = (mass / mass.sum() + edges / edges.sum()) / 2

    def batch(self, steps: int, rng: np.random.Generator) -> Tally:
        """Return one estimate of all cycle weights, from about `steps` steps."""
        counter = Counter(self.size, steps + _SPARE_ENTRIES)
        for stratum, share in zip(self.strata, self.shares, strict=True):
            count_cycles(self.alias, stratum, max(round(share * steps), 1), rng, counter)
        parts = [counter.tally()]
        if len(self.known.weights):
            parts.append(self.known)
        if self.crossings:
            parts.append(self.crossings.batch(self.alias, steps, rng))
        return concatenate(parts)


class _Crossings:
    """The cycles that leave a trap.

    A walker mixes in a trap long before it leaves, so where it leaves does not depend on where
    it entered. A crossing cycle is then a cycle of the coarse walk, with a loop-erased path from
    entry to exit in each trap on it.
    """

    def __init__(self, jumps: Sparse, traps: Ints) -> None:
        free = traps < 0
        cells = np.where(free, traps.max() + np.cumsum(free), traps)
        self.cells = int(cells.max()) + 1
        sources, targets = rows_of(jumps), jumps.indices
        self.is_crossing = cells[sources] != cells[targets]
        sources, targets = sources[self.is_crossing], targets[self.is_crossing]

        # The edges, grouped by the pair of cells that they join.
        pairs = cells[sources] * self.cells + cells[targets]
        order = np.argsort(pairs, kind="stable")
        self.sources, self.targets = sources[order], targets[order]
        flows = jumps.data[self.is_crossing][order]
        self.pairs, pair = np.unique(pairs[order], return_inverse=True)
        totals = np.bincount(pair, flows)
        self.cumulative = np.cumsum(flows / totals[pair])
        self.pair_starts = offsets(np.bincount(pair))
        shape = (self.cells, self.cells)
        self.coarse = Sampler(Sparse((totals, np.divmod(self.pairs, self.cells)), shape=shape))

        exits, leak = leaks(jumps, cells)
        through = jumps.sum(axis=1)
        self.slack: Floats = np.where(free, 0, leak[cells] + exits / through)
        self.slack = np.maximum(self.slack, self.coarse.slack[cells])
        # The walk reaches an exit node about once in (its trap's flow / its own flow) steps.
        waits = np.bincount(cells, through)[cells] / through
        self.steps_per_cell = float(np.average(waits[self.sources], weights=flows))

    def batch(self, alias: AliasTable, steps: int, rng: np.random.Generator) -> Tally:
        coarse = self.coarse.batch(steps, rng)
        if not len(coarse.weights):
            return coarse
        copies, weights = self._allot(coarse, steps, rng)
        chosen = np.repeat(np.arange(len(copies)), copies)
        starts, cells = select(coarse.starts, coarse.nodes, chosen)
        following = next_entries(starts)

        pair = np.searchsorted(self.pairs, cells.astype(np.int64) * self.cells + cells[following])
        edge = np.searchsorted(self.cumulative, pair + rng.random(len(pair)))
        edge = np.clip(edge, self.pair_starts[pair], self.pair_starts[pair + 1] - 1)
        ends, nodes = kernels.erased_paths(
            alias.starts,
            alias.table,
            self.targets[edge].astype(np.int64),
            self.sources[edge[following]].astype(np.int64),
            rng.integers(2**64, dtype=np.uint64),
            np.zeros(len(alias.starts) - 1, np.int64),
        )
        return merge([Tally.of(ends[starts], nodes, weights[chosen])])[0]  # Paths may coincide.

    def _allot(self, coarse: Tally, steps: int, rng: np.random.Generator) -> tuple[Ints, Floats]:
        """Return how often to trace each coarse cycle, and the weight of each tracing."""
        share = (coarse.weights / coarse.weights.sum() + 1 / len(coarse.weights)) / 2
        cost = max(self.steps_per_cell, _LEAST_CELL_STEPS) * float(share @ coarse.lengths)
        expected = share * max(steps / cost, _FEW_CROSSINGS / BATCHES)
        if len(share) <= _FEW_CROSSINGS:
            expected = np.maximum(expected, 1)
        copies = (expected + rng.random(len(share))).astype(np.int64)
        return copies, coarse.weights / np.where(expected < 1, expected, np.maximum(copies, 1))
