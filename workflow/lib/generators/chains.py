"""Series from a known Markov chain. Its `pace` is the chance that it moves at all in a frame."""

import numpy as np
import pandas as pd

from common.arrays import Floats, Ints
from cyclemod import read, simulate
from studies.records import Case


def _states(chain: Floats, frames: int, rng: np.random.Generator) -> Ints:
    return simulate(read(chain), frames - 1, int(rng.integers(2**32)))


def _walked(weights: Floats, frames: int, pace: float, rng: np.random.Generator) -> Case:
    chain = (1 - pace) * np.eye(len(weights)) + pace * weights / weights.sum(axis=1, keepdims=True)
    return Case(pd.DataFrame({"state": _states(chain, frames, rng)}), truth={"chain": chain})


def _staying(moves: Floats) -> Floats:
    return moves + np.diag(1 - moves.sum(axis=1))


def triangles(seed: int, frames: int) -> Case:
    """Two driven triangles of unequal weight, joined by one pair of edges."""
    weights = np.kron(np.diag([2, 1]), [[1, 6, 2], [2, 1, 6], [6, 2, 1]])
    weights[2, 3] = weights[3, 2] = 1
    return _walked(weights, frames, 1, np.random.default_rng(seed))


def biased_ring(seed: int, frames: int, states: int, forward: float, pace: float = 1) -> Case:
    """A ring on which a step leads forward with this chance, and else back."""
    ring = np.roll(np.eye(states), 1, axis=1)
    weights = forward * ring + (1 - forward) * ring.T
    return _walked(weights, frames, pace, np.random.default_rng(seed))


def reversible(seed: int, frames: int, pace: float = 1) -> Case:
    """Six states with random weights that are the same both ways."""
    rng = np.random.default_rng(seed)
    half = rng.lognormal(size=(6, 6))
    return _walked(half + half.T, frames, pace, rng)


def changed_rate(seed: int, frames: int, factor: float) -> Case:
    """Six states with random rates. In a second series, one rate is so many times as high."""
    rng = np.random.default_rng(seed)
    before = rng.uniform(0.003, 0.03, (6, 6)) * (1 - np.eye(6))
    after, edge = before.copy(), tuple(rng.choice(6, 2, replace=False).tolist())
    after[edge] *= factor
    first, second = (_states(_staying(moves), frames, rng) for moves in (before, after))
    return Case(pd.DataFrame({"state": first}), truth={"series": (first, second), "edge": edge})


def hidden_levels(seed: int, frames: int, levels: int) -> Case:
    """Levels 3σ to 10σ apart. The rarest holds at least 5%; the briefest dwell is 10 to 40."""
    rng = np.random.default_rng([seed, levels])
    rarest = rng.uniform(0.05, 1 / levels)
    rest = (1 - levels * rarest) * np.append(0, rng.dirichlet(np.ones(levels - 1)))
    flows = rng.uniform(0.5, 2, (levels, levels)) * (1 - np.eye(levels))
    moves = (flows + flows.T) * rng.permutation(rarest + rest)
    chain = _staying(moves / (moves.sum(axis=1).max() * rng.uniform(10, 40)))
    hidden = _states(chain, frames, rng)
    values = np.exp(rng.uniform(np.log(3), np.log(10))) * hidden + rng.normal(size=frames)
    return Case(pd.DataFrame({"x": values}), hidden[None], truth={"chain": chain})
