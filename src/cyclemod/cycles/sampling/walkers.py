"""Independent walkers on one flow, each counted only once its chain is stationary."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse
from cyclemod._utils.threads import stop_if_abandoned
from cyclemod.cycles.sampling import kernels
from cyclemod.cycles.tally import Chains, Counter

#: Nodes up to which every walker can afford an exactly stationary start, and the steps it may take.
_EXACT_START_NODES = 2**13
_EXACT_START_STEPS = 2**18
#: Steps of one walker between returns to Python. The odd size spreads rows over the cache.
_BLOCK = 2**13 + 80


@dataclass(frozen=True, eq=False)
class AliasTable:
    """Draws a step of the walk in constant time."""

    starts: Ints
    table: Ints

    @classmethod
    def of(cls, weights: Sparse) -> "AliasTable":
        starts, table = weights.indptr.astype(np.uint32), np.empty(3 * weights.nnz, np.uint32)
        targets = weights.indices.astype(np.int32, copy=False)
        kernels.fill_alias_table(starts.astype(np.int64), targets, weights.data, table)
        return cls(starts, table)

    @property
    def lanes(self) -> int:
        """Walkers to step in turn: more once the table outgrows the processor's cache."""
        return 4 if len(self.table) < 2**18 else 32


class Walkers:
    """Walkers with a random stream each."""

    def __init__(self, alias: AliasTable, origins: Ints, rng: np.random.Generator) -> None:
        self.alias = alias
        self.at = origins.astype(np.int32)
        self.streams = rng.integers(2**64, size=len(origins), dtype=np.uint64)

    def advance(self, steps: int) -> Iterator[Ints]:
        """Yield the walker-by-step array of positions, in blocks that overwrite each other."""
        room = np.empty(len(self.at) * min(steps, _BLOCK), np.int32)
        for done in range(0, steps, _BLOCK):
            stop_if_abandoned()
            paths = room[: len(self.at) * (steps - done)].reshape(len(self.at), -1)
            kernels.walk(self.alias.starts, self.alias.table, self.at, self.streams, paths)
            yield paths


@dataclass(frozen=True, eq=False)
class Stratum:
    """A set of nodes that the walkers of an alias table cannot leave."""

    nodes: Ints
    #: Running sum of the nodes' flow.
    cumulative: Floats

    @property
    def mass(self) -> float:
        return float(self.cumulative[-1])

    def spread(self, count: int, rng: np.random.Generator) -> Ints:
        """Draw one node from each of `count` equal slices of π, in random order."""
        quantiles = (rng.permutation(count) + rng.random(count)) / count
        return self.nodes[np.searchsorted(self.cumulative, quantiles * self.mass)]


def count_cycles(
    alias: AliasTable, stratum: Stratum, steps: int, rng: np.random.Generator, counter: Counter
) -> None:
    """Add to `counter` an estimate of the stratum's cycle weights from about `steps` steps."""
    walkers = Walkers(alias, stratum.spread(alias.lanes, rng), rng)
    chains = Chains(walkers.at)
    if len(stratum.nodes) <= _EXACT_START_NODES:
        _walk_to_goals(walkers, chains, stratum.spread(alias.lanes, rng), counter)
    else:
        _burn_in(walkers, chains, rng, counter)
    quota = -(-steps // alias.lanes)
    _run(walkers, chains, quota, stratum.mass / (quota * alias.lanes), counter)


def _run(walkers: Walkers, chains: Chains, steps: int, weight: float, counter: Counter) -> None:
    for paths in walkers.advance(steps):
        counter.erase(chains, paths, weight)


def _walk_to_goals(walkers: Walkers, chains: Chains, goals: Ints, counter: Counter) -> None:
    """Walk uncounted until each walker first meets its goal, a node drawn from π.

    The loop-erased path to such a goal has exactly the stationary law of the chain. So the
    cycles that the start lends make up for those left unfinished at the end, however long.
    """
    waiting, steps = walkers.at != goals, 128
    while waiting.any() and steps < _EXACT_START_STEPS:
        for paths in walkers.advance(steps):
            hits = paths == goals[:, None]
            arrived = hits.any(axis=1)
            lengths = np.where(arrived, hits.argmax(axis=1) + 1, paths.shape[1])
            counter.erase(chains, paths, 0.0, lengths * waiting)
            waiting &= ~arrived
        steps *= 2
    walkers.at[:] = chains.ends


def _burn_in(walkers: Walkers, chains: Chains, rng: np.random.Generator, counter: Counter) -> None:
    """Walk uncounted for several times the chains' length, which is how fast they forget."""
    done, typical = 0, 64.0
    while done < 4 * typical:
        # A random length spreads the walkers over the phases of a long ring.
        steps = int(4 * typical - done + rng.random() * typical) + 1
        _run(walkers, chains, steps, 0.0, counter)
        done += steps
        typical = max(typical, float(chains.depths.mean()))
