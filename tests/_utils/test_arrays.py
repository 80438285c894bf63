import numpy as np
import pytest

from cyclemod._utils.arrays import order_by


@pytest.mark.parametrize("values", [3, 10**9])
def test_long_keys_sort_as_lexsort_does_whether_or_not_they_fit_one_number(values):
    keys = np.random.default_rng(0).integers(values, size=(4, 30_000)) / 7
    assert np.array_equal(order_by(*keys), np.lexsort(keys[::-1]))
