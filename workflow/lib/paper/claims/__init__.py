"""Every claim of the paper, and our own checks beside them, set against what we measure."""

import pandas as pd

from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles
from paper.claims import algorithm, barbell, one_way, thresholds, wheel


@contained()
def claims_table(
    switch_points: pd.DataFrame,
    limit: pd.DataFrame,
    table_one: pd.DataFrame,
    false_module: Cycles,
    n: int,
    epsilon: float,
) -> pd.DataFrame:
    """Return a row for each claim, the paper's first. `table_one` is of Barbell(n, ε)."""
    claims = [
        *one_way.false_module(false_module),
        *algorithm.loop_erasure(),
        *algorithm.cost(),
        *algorithm.entropy(),
        *barbell.memory(table_one, n, epsilon),
        *barbell.closed_forms(),
        *barbell.behaviour(),
        *barbell.errata(),
        *wheel.exact_values(),
        *wheel.partitions(),
        *wheel.bisections(),
        *thresholds.up_to_half(switch_points),
        *thresholds.over_sizes(switch_points, limit),
    ]
    rows = [
        {
            "claim": claim.claim,
            "paper": claim.paper,
            "measured": claim.measured,
            "verdict": claim.verdict,
            "why": claim.why,
            "source": claim.source,
            "section": claim.place.section,
            "figure": claim.place.figure,
        }
        for claim in sorted(claims, key=lambda claim: claim.source == "ours")
    ]
    return pd.DataFrame(rows)
