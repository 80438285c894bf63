"""Every claim of the paper, set against what we measure."""

import pandas as pd

from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles
from paper.claims import algorithm, barbell, wheel


@contained()
def claims_table(
    switch_points: pd.DataFrame,
    table_one: pd.DataFrame,
    false_module: Cycles,
    n: int,
    epsilon: float,
) -> pd.DataFrame:
    claims = [
        *barbell.closed_forms(),
        *barbell.behaviour(table_one, n, epsilon),
        *barbell.errata(),
        *wheel.exact_values(),
        *wheel.partitions(switch_points),
        *wheel.false_module(false_module),
        *algorithm.loop_erasure(),
        *algorithm.entropy(),
    ]
    rows = [(c.claim, c.paper, c.measured, c.verdict, "" if c.holds else c.why) for c in claims]
    return pd.DataFrame(rows, columns=["claim", "paper", "measured", "verdict", "why"])
