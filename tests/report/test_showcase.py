import cyclemod
from cyclemod.report.showcase import showcase


def shown(cycles):
    return ["".join(path) for path in cycles.paths(showcase(cycles))]


def test_loops_and_shuttles_to_a_leaf_are_left_out_and_round_trips_lead():
    edges = [("a", "a", 99), ("a", "z", 50), ("z", "a", 50), ("b", "a", 20)]
    edges += [("a", "b", 21), ("b", "c", 1), ("c", "a", 1)]
    assert shown(cyclemod.decompose(edges, method="exact")) == ["abc", "ab"]


def test_a_cycle_that_was_seen_once_is_left_out():
    frames = list("abc" * 40 + "awxyz" + "abc" * 40)
    assert shown(cyclemod.decompose(cyclemod.read_sequence(frames))) == ["abc"]
