"""The rule that picks CMSM's cores. tests/test_checked_values.py has the paper's graphs."""

import numpy as np
import pytest
from oracles import as_sets, by_initial, exact

from cyclemod import decompose, find_modules
from cyclemod.datasets import barbell, wheel_switch


@pytest.mark.parametrize("count", [None, 2])
@pytest.mark.parametrize(("size", "bridge"), [(3, 1), (3, 1.1), (4, 1.5), (40, 5)])
def test_a_heavy_bridge_does_not_block_the_rings(size, bridge, count):
    network = barbell(size, bridge)
    assert as_sets(find_modules(exact(network), "cmsm", modules=count)) == by_initial(network)


@pytest.mark.parametrize("network", [barbell(3, 1), wheel_switch(10, 0.5)], ids=repr)
def test_noise_does_not_decide_between_tied_cycles(network):
    for seed in range(40):
        found = find_modules(decompose(network, steps=20_000, seed=seed, threads=1), "cmsm")
        assert as_sets(found) == by_initial(network)


def joined_rings(rng):
    """Two to five rings, joined in a row and by up to two more bridges, each both ways."""
    sizes = rng.integers(3, 9, rng.integers(2, 6))
    rings = [[f"{chr(97 + ring)}{k}" for k in range(size)] for ring, size in enumerate(sizes)]
    edges = [(ring[k - 1], ring[k], 1.0) for ring in rings for k in range(len(ring))]
    pairs = [(k, k + 1) for k in range(len(rings) - 1)]
    pairs += [rng.choice(len(rings), 2, replace=False) for _ in range(rng.integers(3))]
    for first, second in pairs:
        ends = [str(rng.choice(rings[ring])) for ring in (first, second)]
        weight = rng.choice([0.01, 0.3, 0.7, 1, 1.1])
        edges += [(*ends, weight), (*ends[::-1], weight)]
    return edges


def test_joined_rings_are_found_wherever_qbar_max_finds_them():
    found_by_qbar = 0
    for seed in range(100):
        cycles = exact(joined_rings(np.random.default_rng(seed)))
        if as_sets(find_modules(cycles, "qbar")) == (rings := by_initial(cycles.network)):
            found_by_qbar += 1
            assert as_sets(find_modules(cycles, "cmsm")) == rings, seed
    assert found_by_qbar > 50


def test_a_core_is_part_of_a_cycle_where_too_few_are_disjoint():
    petals = [
        edge for k in "abc" for edge in (("hub", f"{k}1"), (f"{k}1", f"{k}2"), (f"{k}2", "hub"))
    ]
    with pytest.warns(UserWarning, match="only part of a cycle"):
        found = find_modules(exact(petals), "cmsm", modules=3)
    assert {nodes - {"hub"} for nodes in as_sets(found)} == {
        frozenset({f"{k}1", f"{k}2"}) for k in "abc"
    }
