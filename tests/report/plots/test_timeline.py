import numpy as np
import pytest
from pytest import approx

from cyclemod.report.plots.timeline import shares_in_time


@pytest.mark.parametrize("period", [49, 50, 51, 24.9])
def test_a_fast_oscillation_shows_no_slow_switching(period):
    """There are 50 frames to a pixel, so one frame for each would beat against these periods."""
    frames = (np.arange(60_000) / period % 1 < 0.5).astype(int)
    assert shares_in_time(frames, np.arange(2), 2)[3:-3] == approx(0.5, abs=0.03)


def test_the_end_of_a_long_series_is_shown():
    frames = np.repeat([0, 1], [2_970_000, 30_000])
    shares = shares_in_time(frames, np.arange(2), 2)[:, 1]
    assert (shares[-1], shares.mean()) == approx((1, 0.01), abs=1e-3)
