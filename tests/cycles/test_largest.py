import numpy as np
import pytest
from oracles import largest_circulation_by_lp

from cyclemod._utils.arrays import Sparse
from cyclemod.cycles import flow_kernels
from cyclemod.cycles.largest import largest_circulation

LAWS = {
    "equal": lambda rng, shape: np.ones(shape),
    "counts": lambda rng, shape: rng.integers(1, 5, shape),
    "log-normal": lambda rng, shape: rng.lognormal(0, 2, shape),
}


@pytest.mark.parametrize("law", LAWS)
def test_it_is_the_linear_programs_optimum(law):
    for rng in map(np.random.default_rng, range(60)):
        size = rng.integers(2, 50)
        has_edge = rng.random((size, size)) < rng.uniform(1, 6) / size
        weights = Sparse(has_edge * LAWS[law](rng, has_edge.shape), dtype=float)
        best = largest_circulation_by_lp(weights)
        assert largest_circulation(weights).sum() == pytest.approx(best, rel=1e-7, abs=1e-9)


def test_the_lightest_edge_limits_a_long_ring():
    """The ring is so long that the kernel returns on the way, and goes on where it was."""
    size = flow_kernels._WORK // 50
    limits = 1 + np.random.default_rng(0).random(size)
    ring = Sparse((limits, (np.arange(size), np.roll(np.arange(size), -1))))
    assert np.allclose(largest_circulation(ring), limits.min(), rtol=1e-9, atol=0)


def test_each_strong_component_has_its_own_precision():
    pairs = Sparse(([3e100, 1e100, 2e-100, 5e-100, 1.0], ([0, 1, 2, 3, 1], [1, 0, 3, 2, 2])))
    assert largest_circulation(pairs) == pytest.approx([1e100, 1e100, 2e-100, 2e-100], abs=0)
