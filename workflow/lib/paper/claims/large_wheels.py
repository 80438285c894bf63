"""What the paper says of the wheel at any size, and an answer that only a large wheel has."""

from collections.abc import Iterator

import numpy as np
from scipy.optimize import brentq

from cyclemod import score
from paper.answers import APART, CHAINS, SWITCHES, answer, run, switches
from paper.claims.claim import Claim, Place, close, figures
from paper.claims.wheel import AROUND_SWITCHES, ring_of_each
from paper.wheel import switches_apart, switches_with_rings, wheel_cycles

_SIZES = (10, 20, 40)
#: At this p the two short cycles of the largest wheel hold about half of the walk's time.
_BALANCED = 0.89


def over_sizes() -> Iterator[Claim]:
    twos = [run(wheel_cycles(n, 0.7), "Q̄-max, m = 2") for n in _SIZES]
    kept = [
        n
        for n, two in zip(_SIZES, twos, strict=True)
        if answer(two) == SWITCHES and ring_of_each(two) == ["i", "o"]
    ]
    yield Claim(
        AROUND_SWITCHES,
        "Wheel(n, 0.7): Q̄-max, held to two modules, gives each β the rest of one ring",
        "for any n",
        f"for n = {figures(kept) or 'none'}, of {figures(_SIZES)}",
        len(kept) == len(_SIZES),
    )
    cuts = [run(wheel_cycles(n, p), "Q-max") for p in (0.3, 0.7) for n in _SIZES]
    longest = np.reshape([found.summary()["size"].max() for found in cuts], (2, -1))
    are_chains = all(answer(found) == CHAINS for found in cuts)
    yield Claim(
        Place("4.2"),
        "Wheel: Q-max cuts it into chains",
        "of under 8 nodes",
        f"for n = {figures(_SIZES)}, at most {figures(longest[0])} nodes at p = 0.3, "
        f"and {figures(longest[1])} at 0.7",
        bool(are_chains and longest.max() < 8),
        cause="As on the barbell, the chains grow with n.",
        correction_holds=bool(are_chains and (np.diff(longest) > 0).all()),
    )


def _lead(p: float) -> float:
    """Return how far both β together, against the rest, score above the partition of Figure 7c."""
    cycles = wheel_cycles(_SIZES[-1], p)
    apart, kept = (
        score(cycles, own(cycles.network)) for own in (switches_apart, switches_with_rings)
    )
    return apart.qbar - kept.qbar


def third_answer() -> Iterator[Claim]:
    n = _SIZES[-1]
    found = run(wheel_cycles(n, _BALANCED), "Q̄-max, m = 2")
    held = found.network.walk.pi[np.ravel(switches(found.network))].sum()
    formula = 4 / (4 + (n - 4) * (1 - _BALANCED))
    span = "at no p"
    if _lead(_BALANCED) > 0 > max(_lead(0.7), _lead(0.99)):
        low, high = (brentq(_lead, *ends) for ends in ((0.7, _BALANCED), (_BALANCED, 0.99)))
        span = f"from p = {low:.3f} to {high:.3f}"
    yield Claim(
        AROUND_SWITCHES,
        f"Wheel({n}, {_BALANCED}): Q̄-max, held to two modules, has a third answer",
        f"not stated; both β against the rest, as they hold "
        f"4/(4 + (n − 4)(1 − p)) = {formula:.4f} of π",
        f"{answer(found)}, with {held:.4f} of π; that beats Figure 7c {span}",
        answer(found) == APART and close(held, formula),
        source="ours",
    )
