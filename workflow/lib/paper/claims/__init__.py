"""Every claim of the paper, and our own checks beside them, set against what we measure."""

import pandas as pd

from cyclemod import Cycles
from paper.claims import (
    algorithm,
    barbell,
    identities,
    large_wheels,
    one_way,
    simulations,
    thresholds,
    wheel,
)


def claims_table(
    switch_points: pd.DataFrame,
    limit: pd.DataFrame,
    table_one: pd.DataFrame,
    false_module: Cycles,
    n: int,
    epsilon: float,
) -> pd.DataFrame:
    """Return the paper's claims by section, and then ours. `table_one` is of Barbell(n, ε)."""
    claims = [
        *one_way.false_module(false_module),
        *identities.decomposition(),
        *simulations.convergence(),
        *simulations.driven_by_cycles(),
        *simulations.table_one(table_one),
        *identities.lemmas(),
        *simulations.transport(),
        *wheel.committors(),
        *identities.symmetrizing(),
        *algorithm.loop_erasure(),
        *algorithm.cost(),
        *identities.alternatives(),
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
        *large_wheels.over_sizes(),
        *large_wheels.third_answer(),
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
            "statement": claim.place.statement,
        }
        for claim in sorted(claims, key=lambda claim: (claim.source == "ours", claim.place.section))
    ]
    return pd.DataFrame(rows)
