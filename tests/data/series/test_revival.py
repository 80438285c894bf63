import numpy as np

from cyclemod.data.series.revival import autocorrelation, period_of


def test_a_rhythm_is_seen_though_a_long_series_begins_as_noise():
    signal = np.random.default_rng(0).normal(size=600_000)
    signal[300_000:] += 3 * np.sin(2 * np.pi * np.arange(300_000) / 50)
    starts = np.array([0, len(signal)])
    assert period_of(signal[:, None], starts) == 50
    # The rhythm has 2.25 of the variance of 3.25.
    assert abs(autocorrelation(signal[:, None], starts)[50] - 2.25 / 3.25) < 0.02
