import numpy as np

from cyclemod.modules.selection.ladder import Candidate, winner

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
