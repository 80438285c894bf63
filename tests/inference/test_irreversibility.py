import numpy as np
from oracles import RING, observed

import cyclemod


def test_irreversibility():
    def fired(weights):
        return sum(
            cyclemod.irreversibility(observed(weights, 3000, seed)) <= 0.05 for seed in range(40)
        )

    assert fired(RING + RING.T + np.eye(4)) <= 5
    assert fired(0.55 * RING + 0.45 * RING.T) >= 36
