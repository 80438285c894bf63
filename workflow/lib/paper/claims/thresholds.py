"""What the paper says of the p at which each method leaves the wheel's rings."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from paper.claims.claim import Claim, close, figures
from paper.claims.wheel import AROUND_SWITCHES, RINGS
from paper.wheel import PAPER_THRESHOLD

#: Room for a switch point that is bisected near a tie.
_SWITCH_ERROR = 1e-3
#: The paper gives its thresholds to two decimals.
_TWO_DECIMALS = 0.005


def _by_size(switch_points: pd.DataFrame, criterion: str) -> pd.Series:
    rows = switch_points[switch_points["criterion"] == criterion]
    return rows.set_index("n")["p"].sort_index()


def _listed(points: pd.Series) -> str:
    return f"{figures(points, 4)} for n = {figures(points.index)}"


def _constant(points: pd.Series) -> bool | None:
    """One size is equal to itself, which shows nothing."""
    return close(points, points.iloc[0], _TWO_DECIMALS) if len(points) > 1 else None


def up_to_half(switch_points: pd.DataFrame) -> Iterator[Claim]:
    cmsm, free, two = (
        _by_size(switch_points, criterion).loc[10]
        for criterion in ("CMSM", "Q̄-max", "Q̄-max, m = 2")
    )
    yield Claim(
        RINGS,
        "Wheel(10): CMSM gives the rings up to p",
        "0.5",
        figures(cmsm),
        close(cmsm, 0.5, _SWITCH_ERROR),
    )
    yield Claim(
        RINGS,
        "Wheel(10): Q̄-max gives the rings for p ≤ ½",
        "yes",
        f"up to p = {figures(free)}; held to two modules, up to {figures(two)}",
        bool(free >= 0.5 - _SWITCH_ERROR),
        cause="It holds if Q̄-max is held to two modules. With their number free, a finer "
        "partition wins before ½ on our reconstruction of the wiring.",
        correction_holds=bool(free < 0.5 <= two),
    )


def over_sizes(switch_points: pd.DataFrame, limit: pd.DataFrame) -> Iterator[Claim]:
    """`limit` holds the threshold of Q̄-max, held to two modules, for each n."""
    two, cmsm = limit.set_index("n")["p"].sort_index(), _by_size(switch_points, "CMSM")
    rises = np.diff(two)
    settles = bool(len(rises) and (rises > 0).all() and (np.diff(rises) < 0).all())
    yield Claim(
        AROUND_SWITCHES,
        "Wheel(10): Q̄-max leaves the rings at p",
        f"{PAPER_THRESHOLD}",
        f"held to two modules, {_listed(two)}",
        close(two.loc[10], PAPER_THRESHOLD, _TWO_DECIMALS),
        cause="The value fits large wheels. There the rings lose at about 0.63 to the partition "
        "that the paper describes, in which each short cycle keeps the rest of one ring.",
        correction_holds=settles and close(two.iloc[-1], PAPER_THRESHOLD, _TWO_DECIMALS),
    )
    yield Claim(
        RINGS,
        "Wheel: the threshold of CMSM is independent of n",
        "yes",
        _listed(cmsm),
        _constant(cmsm),
    )
