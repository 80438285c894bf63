import pytest
from oracles import (
    weights_by_cycle,
)
from pytest import approx

import cyclemod


@pytest.mark.parametrize("method", ["sample", "exact"])
def test_each_strong_component_is_decomposed_without_the_edges_between(method):
    big = [("a", "b", 1), ("b", "a", 1), ("b", "c", 3), ("c", "a", 1)]
    rest = [("c", "x", 9), ("x", "y", 1), ("y", "x", 1), ("y", "end", 1), ("s", "s", 2)]
    cycles = cyclemod.decompose([*big, *rest, ("end", "a", 0)], method=method)
    expected = {("a", "b"): 1 / 11, ("a", "b", "c"): 3 / 11, ("x", "y"): 0.5, ("s",): 1}
    assert weights_by_cycle(cycles) == approx(expected, rel=0.02)
