"""Where the wheel switch changes from two rings to two switches, on exact weights."""

from collections.abc import Callable, Iterable
from functools import lru_cache, partial
from itertools import pairwise

import numpy as np
import pandas as pd
from scipy.optimize import brentq

from cyclemod import CommunicationGraph, Cycles, Modules, Network, score, spectrum
from cyclemod.datasets import wheel_switch
from paper.answers import GROUPS, VARIANTS, answer, built_groups, run, switches
from paper.examples import exact

WEIGHTS, EIGENVALUES = "w(β) = w(ring)", "λ₂ = λ₃"
#: Where the paper says that Q̄-max leaves the rings.
PAPER_THRESHOLD = 0.63
#: Curves and phases run between these p.
_RANGE = (0.05, 0.95)
#: Switch points are sought between these p. A symmetric bracket would first try the tie at ½.
_BRACKET = (0.02, 0.97)
#: They are reported to so many decimals, and the search goes one further.
_DECIMALS = 4
_PRECISION = 10 ** -(_DECIMALS + 1)
#: An eigenvector's overlap with the rings is either rounding error or far above this.
_NO_OVERLAP = 1e-3
#: Phases start from one in this many points of the curves.
_STRIDE = 4
#: The tables of one n ask for many of the same wheels and searches. This keeps them all.
_KEPT_RESULTS = 512


@lru_cache(_KEPT_RESULTS)
def wheel_cycles(n: int, p: float) -> Cycles:
    return exact(wheel_switch(n, p))


@lru_cache(_KEPT_RESULTS)
def wheel_modules(n: int, p: float, variant: str) -> Modules:
    return run(wheel_cycles(n, p), variant)


def weight_of_length(cycles: Cycles, length: int) -> float:
    return float(cycles.weights[cycles.lengths == length].mean())


def switches_with_rings(network: Network) -> pd.Series:
    """Return the partition in which each 4-cycle keeps the rest of one ring."""
    groups = built_groups(network)
    for number, nodes in enumerate(switches(network)):
        groups.iloc[nodes] = number
    return groups


def switches_apart(network: Network) -> pd.Series:
    """Return the partition into both 4-cycles together, and the rest."""
    return pd.Series(np.isin(range(len(network)), switches(network)).astype(int), network.labels)


def _rounded(p: float) -> float:
    """Drop rounding error, so that two ways to reach one p share their results."""
    return round(float(p), 12)


def _grid(points: int) -> list[float]:
    return [_rounded(p) for p in np.linspace(*_RANGE, points)]


def curves(n: int, points: int) -> pd.DataFrame:
    """Return weights, eigenvalues and the scores of the competing partitions, over p."""
    network = wheel_cycles(n, 0.5).network
    partitions = [build(network) for build in (built_groups, switches_apart, switches_with_rings)]
    rows = []
    for p in _grid(points):
        cycles = wheel_cycles(n, p)
        values = spectrum(CommunicationGraph.of(cycles)).values
        rings, apart, kept = (score(cycles, partition) for partition in partitions)
        rows.append(
            {
                "n": n,
                "p": p,
                "w_beta": weight_of_length(cycles, 4),
                "w_ring": weight_of_length(cycles, n),
                "lambda_2": values[1],
                "lambda_3": values[2],
                "qbar_rings": rings.qbar,
                "qbar_switches_apart": apart.qbar,
                "qbar_best": wheel_modules(n, p, "Q̄-max").qbar,
                "q_rings": rings.q,
                "q_switches_apart": apart.q,
                "q_best": wheel_modules(n, p, "Q-max").q,
                "qbar_switches_with_rings": kept.qbar,
                "q_switches_with_rings": kept.q,
            }
        )
    return pd.DataFrame(rows)


def _phase(n: int, p: float, variant: str) -> tuple[str, int]:
    found = wheel_modules(n, p, variant)
    return answer(found), found.count


def _phases_of(n: int, variant: str, points: int) -> dict[float, tuple[str, int]]:
    grid = _grid(points)
    found = {p: _phase(n, p, variant) for p in [*grid[:-1:_STRIDE], grid[-1]]}
    spacing = (_RANGE[1] - _RANGE[0]) / max(points - 1, 1)
    gaps = list(pairwise(found))
    while gaps:
        low, high = gaps.pop()
        if found[low] != found[high] and _rounded(high - low) >= _rounded(spacing):
            middle = _rounded((low + high) / 2)
            found[middle] = _phase(n, middle, variant)
            gaps += [(low, middle), (middle, high)]
    return found


def phases(n: int, points: int) -> pd.DataFrame:
    """Return each method's answer and number of modules, over p.

    The rows are sparse within a phase. Where it changes, they are twice as dense as the curves'.
    """
    rows = [
        {"n": n, "method": variant, "p": p, "answer": name, "modules": count}
        for variant in VARIANTS
        for p, (name, count) in sorted(_phases_of(n, variant, points).items())
    ]
    return pd.DataFrame(rows)


def _lead_in_weight(n: int, p: float) -> float:
    cycles = wheel_cycles(n, p)
    return weight_of_length(cycles, n) - weight_of_length(cycles, 4)


def _lead_in_score(name: str, n: int, p: float) -> float:
    """Return how far the rings score above `switches_with_rings`, in "qbar" or in "q"."""
    cycles = wheel_cycles(n, p)
    rings = score(cycles, built_groups(cycles.network))
    rival = score(cycles, switches_with_rings(cycles.network))
    return float(getattr(rings, name) - getattr(rival, name))


def _crossing(lead: Callable[[float], float]) -> float:
    """Return the p at which the rings lose their lead; NaN if they never do."""
    if not lead(_BRACKET[0]) > 0 > lead(_BRACKET[1]):
        return np.nan
    return float(brentq(lead, *_BRACKET, xtol=_PRECISION / 100))


def limit(sizes: Iterable[int]) -> pd.DataFrame:
    """Return for each n the p at which the rings lose to `switches_with_rings` in Q̄."""
    rows = [{"n": n, "p": _crossing(partial(_lead_in_score, "qbar", n))} for n in sizes]
    return pd.DataFrame(rows).round(_DECIMALS)


def _rings_are_heavier(n: int, p: float) -> bool:
    return _lead_in_weight(n, p) > 0


def _rings_are_slowest(n: int, p: float) -> bool:
    """Whether the second eigenvector tells the rings apart. Else, by symmetry, it cannot at all."""
    cycles = wheel_cycles(n, p)
    second = spectrum(CommunicationGraph.of(cycles)).vectors[:, 1]
    return bool(abs((built_groups(cycles.network) - 0.5) @ second) > _NO_OVERLAP)


def _gives_rings(variant: str, n: int, p: float) -> bool:
    return answer(wheel_modules(n, p, variant)) == GROUPS


def switch_point(rings_win: Callable[[float], bool], guess: float = np.nan) -> float:
    """Return the p at which the rings stop winning, by bisection; NaN if they never win.

    Both sides of `guess` are tried first. A wrong guess costs time, and does not move the result.
    """
    low, high = _BRACKET
    if not rings_win(low) or rings_win(high):
        return np.nan
    first_tries = [guess + _PRECISION / 3, guess - _PRECISION / 3]
    while high - low > _PRECISION:
        p = first_tries.pop() if first_tries else (low + high) / 2
        if low < p < high:
            low, high = (p, high) if rings_win(p) else (low, p)
    return round((low + high) / 2, _DECIMALS)


def switch_points(n: int) -> pd.DataFrame:
    tests: dict[str, Callable[[int, float], bool]] = {
        WEIGHTS: _rings_are_heavier,
        EIGENVALUES: _rings_are_slowest,
    }
    tests |= {variant: partial(_gives_rings, variant) for variant in VARIANTS}
    equal_weights = _crossing(partial(_lead_in_weight, n))
    guesses = {
        WEIGHTS: equal_weights,
        "CMSM": equal_weights,
        "Q̄-max, m = 2": _crossing(partial(_lead_in_score, "qbar", n)),
        "Q-max, m = 2": _crossing(partial(_lead_in_score, "q", n)),
    }
    rows = [
        {"n": n, "criterion": name, "p": switch_point(partial(test, n), guesses.get(name, np.nan))}
        for name, test in tests.items()
    ]
    return pd.DataFrame(rows)
