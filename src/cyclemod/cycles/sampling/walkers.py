"""Independent walkers on one flow, each counted only once its chain is stationary."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse
from cyclemod._utils.messages import note, warn
from cyclemod._utils.threads import stop_if_abandoned
from cyclemod.cycles import kernels
from cyclemod.cycles.tally import Chains, Counter

#: Nodes up to which every walker can afford an exactly stationary start, and the steps it may take.
_EXACT_START_NODES = 2**13
_EXACT_START_STEPS = 2**18
#: Steps of one walker between returns to Python. The odd size spreads rows over the cache.
_BLOCK = 2**13 + 80
#: Steps of the first try at a goal. Tries double, so that near goals cost little.
_FIRST_TRY = 128
#: A burn-in lasts this many lengths of a chain, whose length is taken to be at least the second.
_BURN_IN_LENGTHS, _LEAST_LENGTH = 4, 64.0
#: Words of an alias table that fit into the processor's cache: 1 MB.
_CACHED_WORDS = 2**18
#: Walkers that step in turn, inside and outside the cache. Outside, more waits must overlap.
_FEW_LANES, _MANY_LANES = 4, 32


@dataclass(frozen=True, eq=False)
class AliasTable:
    """Draws a step of the walk in constant time."""

    starts: Ints
    table: Ints

    @classmethod
    def of(cls, weights: Sparse) -> "AliasTable":
        starts, table = weights.indptr.astype(np.uint32), np.empty(3 * weights.nnz, np.uint32)
        targets = weights.indices.astype(np.int32, copy=False)
        widest = np.diff(starts).max()
        room = np.empty(widest), np.empty(widest, np.int64), np.empty(widest, np.int64)
        kernels.fill_alias_table(starts.astype(np.int64), targets, weights.data, table, room)
        return cls(starts, table)

    @property
    def lanes(self) -> int:
        return _FEW_LANES if len(self.table) < _CACHED_WORDS else _MANY_LANES


class Walkers:
    """Walkers with a random stream each."""

    def __init__(self, alias: AliasTable, origins: Ints, rng: np.random.Generator) -> None:
        self.alias = alias
        self.at = origins.astype(np.int32)
        self.streams = rng.integers(2**64, size=len(origins), dtype=np.uint64)

    def advance(self, steps: int) -> Iterator[Ints]:
        """Yield the walker-by-step array of positions, in blocks that overwrite each other."""
        room = np.empty(len(self.at) * min(steps, _BLOCK), np.int32)
        drawn = np.empty((2, len(self.at)), np.uint64)
        for done in range(0, steps, _BLOCK):
            stop_if_abandoned()
            paths = room[: len(self.at) * (steps - done)].reshape(len(self.at), -1)
            kernels.walk(self.alias.starts, self.alias.table, self.at, self.streams, paths, *drawn)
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
        note(f"Above {_EXACT_START_NODES:,} nodes, walkers start after a burn-in and not exactly.")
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
    waiting, steps = walkers.at != goals, _FIRST_TRY
    while waiting.any() and steps < _EXACT_START_STEPS:
        for paths in walkers.advance(steps):
            hits = paths == goals[:, None]
            arrived = hits.any(axis=1)
            lengths = np.where(arrived, hits.argmax(axis=1) + 1, paths.shape[1])
            counter.erase(chains, paths, 0.0, lengths * waiting)
            waiting &= ~arrived
        steps *= 2
    if waiting.any():
        warn(
            f"Some walkers found no exactly stationary start in {_EXACT_START_STEPS:,} steps, and "
            "began where they stood. The longest cycles may be undercounted; more steps help."
        )
    walkers.at[:] = chains.ends


def _burn_in(walkers: Walkers, chains: Chains, rng: np.random.Generator, counter: Counter) -> None:
    """Walk uncounted for several times the chains' length, which is how fast they forget."""
    done, typical = 0, _LEAST_LENGTH
    while done < _BURN_IN_LENGTHS * typical:
        # A random length spreads the walkers over the phases of a long ring.
        steps = int(_BURN_IN_LENGTHS * typical - done + rng.random() * typical) + 1
        _run(walkers, chains, steps, 0.0, counter)
        done += steps
        typical = max(typical, float(chains.depths.mean()))
