"""The p-value of irreversibility that belongs to the cycles of a sequence."""

import numpy as np

from cyclemod._utils.arrays import with_data
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import edge_sums, select
from cyclemod.data.series.counting import Counting
from cyclemod.data.series.kinetics.dissipation import bound


def irreversibility_p_value(cycles: Cycles) -> float | None:
    """It is the series' own verdict. Cycles that were saved without it get that of their steps."""
    if isinstance(counting := cycles.network.origin, Counting) and counting.arrow:
        return counting.arrow.p_value
    if not cycles.is_observed or (batches := cycles.batches) is None:
        return None
    counts, blocks = cycles.network.weights, []
    assert cycles.closed_steps is not None
    steps = cycles.closed_steps[cycles.component] / batches.shape[0]
    for block in range(batches.shape[0]):
        entries = slice(*batches.indptr[block : block + 2])
        own = batches.indices[entries].astype(np.int64)
        listed, turns = select(cycles.starts, cycles.nodes, own), batches.data[entries] * steps[own]
        blocks.append(with_data(counts, edge_sums(counts, *listed, turns)))
    return bound(blocks, blocks, 1, "the closed cycles").p_value
