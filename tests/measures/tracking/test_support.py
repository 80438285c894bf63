import numpy as np
from pytest import approx
from scipy.stats import chi2_contingency

from cyclemod._utils.arrays import Sparse
from cyclemod.data.ties import counted_ties
from cyclemod.measures.tracking.record import Record
from cyclemod.measures.tracking.support import Window, support

OLD, NEW = np.array([0, 0, 1]), np.array([1, 0, 1])


def p_value(before, after, together=1):
    """Node 0 has so many events with node 1, which it leaves, and with node 2, which it joins."""
    stages = (
        Sparse(np.array([[0, *counts], [0, 0, 0], [0, 0, 0]], float)) for counts in (before, after)
    )
    record = Record.of([counted_ties(counts, together) for counts in stages])
    return support(record, OLD, NEW, Window(0, 1, 2)).alone[0]


def test_a_single_move_has_the_bound_of_the_g_test_for_every_node_and_module():
    g = chi2_contingency([[30, 4], [6, 25]], correction=False, lambda_="log-likelihood").statistic
    assert p_value((30, 4), (6, 25)) == approx(2 * 3 * 2 * np.exp(-g / 2))


def test_events_that_come_together_count_as_one():
    assert p_value((300, 40), (60, 250), together=10) == approx(p_value((30, 4), (6, 25)))


def test_a_slight_shift_or_one_the_other_way_supports_nothing():
    assert p_value((10**6, 10**6), (10**6, 1.9 * 10**6)) == 1
    assert p_value((6, 25), (30, 4)) == 1
