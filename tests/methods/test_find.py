import numpy as np
import pytest
from oracles import (
    as_sets,
    exact,
)
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from cyclemod import InputError, find_modules
from cyclemod.cycles import erasure
from cyclemod.datasets import barbell


@pytest.mark.parametrize("method", ["cmsm", "qbar"])
@pytest.mark.parametrize("size", [1, 2, 7, 100, 2500])
def test_a_plain_ring_is_one_module(size, method):
    cycles = cyclemod.decompose([(k, (k + 1) % size) for k in range(size)])
    assert list(find_modules(cycles, method).labels) == [0] * size


@pytest.mark.filterwarnings("ignore:Too few cycles are disjoint")
@pytest.mark.parametrize(("method", "most"), [("cmsm", 10), ("qbar", 10), ("q", 10)])
def test_an_impossible_count_says_what_is_possible(method, most):
    cycles = exact(barbell(5, 0.1))
    assert find_modules(cycles, method, modules=most).count == most
    with pytest.raises(InputError, match=f"at most {most} are possible"):
        find_modules(cycles, method, modules=most + 1)


@pytest.mark.parametrize("count", [None, 30])
@pytest.mark.parametrize("method", ["cmsm", "qbar", "q"])
def test_planted_groups_are_found_in_factored_form(large, method, count):
    cycles, groups = large
    one, two = (find_modules(cycles, method, modules=count, threads=n) for n in (1, 2))
    assert adjusted_mutual_info_score(groups, one.labels) > 0.97
    assert list(one.labels) == list(two.labels)


@pytest.mark.parametrize("method", ["cmsm", "qbar", "q"])
@pytest.mark.parametrize("count", [2, 45])
def test_a_fixed_count_holds_on_a_large_graph(large, method, count):
    cycles, groups = large
    found = find_modules(cycles, method, modules=count)
    assert found.count == len(set(found.labels)) == count
    if method != "cmsm":
        # A maximizer must match the 30 true groups, merged or with single nodes split off.
        plain = groups % count
        plain[: max(count - 30, 0)] = np.arange(30, count)
        to_match = cyclemod.score(cycles, dict(zip(cycles.network.nodes, plain, strict=True)))
        assert getattr(found, method) >= 0.99 * getattr(to_match, method)


@pytest.mark.parametrize("home", ["l", "r"])
@pytest.mark.parametrize("method", ["cmsm", "qbar"])
def test_a_node_that_no_walker_meets_joins_its_neighbours(method, home):
    rings = [(f"{side}{k}", f"{side}{(k + 1) % 4}", 1) for side in "lr" for k in range(4)]
    rare = [(f"{home}2", "rare", 1e-12), ("rare", "rare", 5), ("rare", f"{home}3", 1)]
    cycles = cyclemod.decompose([*rings, *rare, ("l0", "r0", 0.1), ("r0", "l0", 0.1)], steps=10**5)
    modules = find_modules(cycles, method)
    assert frozenset({"rare", *(f"{home}{k}" for k in range(4))}) in as_sets(modules)
    assert list(cycles.network.nodes[modules.missed]) == ["rare"]


@pytest.mark.parametrize("method", ["cmsm", "qbar", "q"])
def test_three_sticky_states_are_three_modules(method):
    chain = cyclemod.read(np.array([[0.99, 0.01, 0], [0.005, 0.99, 0.005], [0, 0.01, 0.99]]))
    observed = cyclemod.read_sequence(np.concatenate(list(erasure.simulate(chain, 50_000, 0))))
    for data in (chain, observed):
        assert cyclemod.find_modules(cyclemod.decompose(data), method).count == 3
