from itertools import pairwise, product

import numpy as np
import pytest

import cyclemod
from cyclemod.data.series.kinetics.stays import of_modules, typical_frames


@pytest.mark.parametrize("seed", range(20))
def test_no_other_labelling_is_cheaper(seed):
    rng = np.random.default_rng(seed)
    states, shortest = np.append(rng.integers(0, 3, 5), [0, 1, 2]), int(rng.integers(2, 5))

    def cost(labels):
        switches = sum(one != other for one, other in pairwise(labels))
        return (states != labels).sum() + switches * (shortest - 0.5) / 2

    found = of_modules(cyclemod.read_sequence(states), np.arange(3), shortest).frames
    assert cost(found) == min(map(cost, product(range(3), repeat=len(states))))


def test_nothing_is_carried_across_a_gap_or_an_end():
    series = cyclemod.read_sequence([list("aaaaaa"), ["b", None, *"aaabaaa"]])
    assert of_modules(series, np.arange(2), 4).frames.tolist() == [0] * 6 + [1, -1] + [0] * 7


def test_a_typical_frame_lies_amid_the_longest_stay():
    series = cyclemod.read_sequence(list("aaxbaaaaabxyy"))
    table = typical_frames(series, of_modules(series, np.array([0, 0, 1, 1])))
    assert table.iloc[0].tolist() == [0, 0, 6, "a", 7]
