import numpy as np
import pytest
import scipy.sparse
from pytest import approx

import cyclemod


@pytest.mark.parametrize("case", ["stiff", "periodic"])
def test_pi_of_large_hard_chains(case):
    """Sums of rings send from each node what it receives, so π follows the row sums."""
    rng, size, rings = np.random.default_rng(0), 4000, []
    for _ in range(3):
        if case == "stiff":
            rings += [(first + rng.permutation(200), rng.random()) for first in range(0, size, 200)]
        else:
            layers = rng.permuted(np.arange(size).reshape(40, -1), axis=1)
            rings.append((layers.T.ravel(), rng.random()))
    if case == "stiff":
        rings += [(np.array([first, first + 201]), 1e-8) for first in range(0, size - 200, 200)]
    weights = sum(
        scipy.sparse.csr_array(
            (np.full(len(ring), weight), (ring, np.roll(ring, -1))), (size, size)
        )
        for ring, weight in rings
    )
    assert cyclemod.read(weights).walk.pi == approx(
        weights.sum(axis=1) / weights.sum(), rel=1e-8, abs=0
    )
