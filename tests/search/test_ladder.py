import numpy as np

from cyclemod.search.ladder import Candidate, winner

HALVES, QUARTERS = np.arange(8) // 4, np.arange(8) // 2


def candidates(fine_evidence):
    return [Candidate(np.inf, 1, HALVES, 1.0), Candidate(np.inf, 2, QUARTERS, fine_evidence)]


def test_a_partition_that_falls_apart_needs_much_more_evidence():
    always_halves = [lambda _: HALVES]
    close = candidates(1.5)
    assert winner(close, always_halves, 1) is close[0]
    assert close[1].stability < close[0].stability == 1
    clear = candidates(1.5)
    assert winner(clear, [lambda own: own.labels], 1) is clear[1]


def test_nothing_wins_without_evidence():
    assert winner([Candidate(np.inf, 1, HALVES, -0.1)], [lambda own: own.labels], 1) is None


def test_a_finalist_far_behind_is_not_searched_again_and_a_close_one_is():
    nodes = np.arange(4000)
    best, close, behind = (
        Candidate(np.inf, 1, nodes % count, evidence)
        for count, evidence in ((2, 1.0), (3, 1.1), (4, 1.2))
    )

    def search(own):
        lost = {best: 0, close: 200, behind: 2000}[own]
        return np.where(nodes < lost, 9 + nodes % 5, own.labels)

    assert winner([best, close, behind], [search] * 4, 2) is best
    assert [len(own.repeats) for own in (best, close, behind)] == [4, 4, 1]
