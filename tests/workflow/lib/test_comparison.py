import numpy as np
from pytest import approx

from comparison.cases import Case
from comparison.scores import score_answer


def test_the_comparison_counts_decoys_and_scores_the_nearest_level():
    case = Case(
        None, np.array([[0, 0, 0, 1, 1, 1, -1, -1, -1, -1]]), np.array([-1] * 6 + [0, 0, 1, 1])
    )
    levels = [[0] * 10, [0, 0, 0, 1, 1, 1, 2, 2, 0, 1]]
    row = score_answer(case, {"levels": levels, "seconds": 1, "significant": [True, False, False]})
    assert (row["ami"], row["decoys_reported"]) == approx((1, 0.5))
    assert (row["decoys_significant"], row["groups_significant"]) == (0, 0.5)
