"""Many tiny components are solved together, and each must get the answer that it would alone."""

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

import cyclemod
from cyclemod.datasets import barbell
from cyclemod.methods.sides import settle_sides
from cyclemod.search.plan import Plan


def tiny_networks():
    rng, blocks = np.random.default_rng(0), []
    for size in [2, 3, 3, 3, 3, 4, 5, 6, 7] * 3:
        edges = (rng.random((size, size)) < 0.35) * (1 - np.eye(size) * rng.integers(2))
        edges = np.maximum(edges, np.roll(np.eye(size), 1, axis=1))
        blocks.append(edges * rng.lognormal(size=edges.shape))
    for size in [2, 2, 2, 3, 3, 4, 5] * 6:  # Self-loops make room for several cores.
        edges = np.maximum(rng.random((size, size)) < 0.3, np.roll(np.eye(size), 1, axis=1))
        blocks.append(edges * rng.lognormal(size=edges.shape) + np.diag(rng.lognormal(1, 2, size)))
    return blocks + blocks[5:7]


def pairs(labels):
    return (labels[:, None] == labels).tolist()


@pytest.fixture(scope="module")
def together():
    blocks = tiny_networks()
    whole = sparse.block_diag([*blocks, barbell(5, 0.1).weights]).tocsr()
    return cyclemod.decompose(whole, steps=10**4), blocks


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize(
    ("method", "options"),
    [("q", {}), ("qbar", {}), ("qbar", {"scale": 2, "resolution": 1.5}), ("cmsm", {})],
)
def test_each_is_cut_as_it_would_be_alone(together, method, options):
    cycles, blocks = together
    found, first = cyclemod.find_modules(cycles, method, **options), 0
    for block in blocks:
        exact = cyclemod.decompose(sparse.csr_array(block), method="exact")
        alone = cyclemod.find_modules(exact, method, **options)
        own, first = slice(first, first + len(block)), first + len(block)
        assert cycles.network.walk.pi[own] == approx(exact.network.walk.pi)
        assert pairs(found.labels[own]) == pairs(alone.labels)
        if method == "cmsm":
            assert found.is_core[own].tolist() == alone.is_core.tolist()
            shares = found.fuzzy[own].toarray()
            assert shares @ shares.T == approx((alone.fuzzy @ alone.fuzzy.T).toarray())


def test_pairs_with_self_loops_need_no_search_of_their_own():
    weights = np.random.default_rng(0).lognormal(size=(500, 2, 2))
    cycles = cyclemod.decompose(sparse.block_diag(weights).tocsr(), steps=1000)
    sides = settle_sides(cycles, Plan("cmsm", scale=np.inf, resolution=1.0))
    assert (sides.searched_as == -1).all()


def test_their_cycles_rebuild_the_flow_and_their_nodes_are_stable(together):
    cycles, _ = together
    is_aside = cycles.network.components.labels > 0
    edges = np.repeat(is_aside, np.diff(cycles.network.walk.flow.indptr))
    assert cycles.edge_flow[edges] == approx(cycles.network.walk.flow.data[edges])
    shares = cyclemod.stability(cyclemod.find_modules(cycles, "qbar"), resamples=2)
    assert (shares[is_aside] == 1).all()
