"""Where the wheel switch changes from two rings to two switches, on exact weights."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.datasets import wheel_switch
from cyclemod.modules.partition import score
from paper.answers import GROUPS, VARIANTS, answer, built_groups, run
from paper.examples import exact

WEIGHTS, EIGENVALUES = "w(β) = w(ring)", "λ₂ = λ₃"
#: Switch points are sought between these p. A symmetric bracket would first try the tie at ½.
_BRACKET = (0.02, 0.97)
#: They are reported to so many decimals, and the bisection goes one further.
_DECIMALS = 4
#: At this p, far past every switch point, the best two modules are the halves around β.
_FAR_P = 0.9
#: An eigenvector's overlap with the rings is either rounding error or far above this.
_NO_OVERLAP = 1e-3


def wheel_cycles(n: int, p: float) -> Cycles:
    return exact(wheel_switch(n, p))


def weight_of_length(cycles: Cycles, length: int) -> float:
    return float(cycles.weights[cycles.lengths == length].mean())


def curves(n: int, points: int) -> pd.DataFrame:
    """Return weights, eigenvalues and the scores of the competing partitions, over p."""
    far = wheel_cycles(n, _FAR_P)
    rings = built_groups(far.network)
    halves = run(far, "Q̄-max, m = 2").communities()
    rows = []
    for p in np.linspace(0.05, 0.95, points):
        cycles = wheel_cycles(n, p)
        values = spectrum(CommunicationGraph.of(cycles)).values
        of_rings, of_halves = score(cycles, rings), score(cycles, halves)
        rows.append(
            {
                "n": n,
                "p": p,
                "w_beta": weight_of_length(cycles, 4),
                "w_ring": weight_of_length(cycles, n),
                "lambda_2": values[1],
                "lambda_3": values[2],
                "qbar_rings": of_rings.qbar,
                "qbar_halves": of_halves.qbar,
                "qbar_best": run(cycles, "Q̄-max").qbar,
                "q_rings": of_rings.q,
                "q_halves": of_halves.q,
                "q_best": run(cycles, "Q-max").q,
            }
        )
    return pd.DataFrame(rows)


def _rings_are_heavier(cycles: Cycles) -> bool:
    return weight_of_length(cycles, len(cycles.network) // 2) > weight_of_length(cycles, 4)


def _rings_are_slowest(cycles: Cycles) -> bool:
    """Whether the second eigenvector tells the rings apart. Else, by symmetry, it cannot at all."""
    second = spectrum(CommunicationGraph.of(cycles)).vectors[:, 1]
    return bool(abs((built_groups(cycles.network) - 0.5) @ second) > _NO_OVERLAP)


def _gives_rings(variant: str, cycles: Cycles) -> bool:
    return answer(run(cycles, variant)) == GROUPS


def switch_point(n: int, rings_win: Callable[[Cycles], bool]) -> float:
    """Return the p at which the rings stop winning, by bisection; NaN if they never win."""
    low, high = _BRACKET
    if not rings_win(wheel_cycles(n, low)) or rings_win(wheel_cycles(n, high)):
        return np.nan
    while high - low > 10 ** -(_DECIMALS + 1):
        middle = (low + high) / 2
        low, high = (middle, high) if rings_win(wheel_cycles(n, middle)) else (low, middle)
    return round((low + high) / 2, _DECIMALS)


def switch_points(n: int) -> pd.DataFrame:
    tests: dict[str, Callable[[Cycles], bool]] = {
        WEIGHTS: _rings_are_heavier,
        EIGENVALUES: _rings_are_slowest,
    }
    tests |= {variant: partial(_gives_rings, variant) for variant in VARIANTS}
    rows = [{"n": n, "criterion": name, "p": switch_point(n, test)} for name, test in tests.items()]
    return pd.DataFrame(rows)
