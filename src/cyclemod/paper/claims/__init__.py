"""Every claim of the paper, set against what we measure."""

import pandas as pd

from cyclemod.cycles.table import Cycles
from cyclemod.paper.claims import algorithm, barbell, wheel
from cyclemod.runtime import one_blas_thread


@one_blas_thread()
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
