"""Find the period after which a signal comes back to where it was."""

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints

#: A series must hold so many turns to be called an oscillation.
FEWEST_TURNS = 6
#: The autocorrelation must rise again by this much, and by so many of its standard errors.
_RISE, _ERRORS = 0.3, 4.0
#: The period is the first peak that reaches this share of the highest. Later ones are multiples.
_AS_HIGH = 0.8
#: A long series is read in so many stretches of so many frames, from all along it.
_STRETCHES, _SEARCHED = 8, 2**18


def autocorrelation(signals: Floats, starts: Ints) -> Floats:
    """Return that of all columns together, within trajectories, for lags up to half the longest."""
    count = min(-(-len(signals) // _SEARCHED), _STRETCHES)
    parts = [
        _products(signals[first:][:_SEARCHED], np.unique((starts - first).clip(0, _SEARCHED)))
        for first in np.linspace(0, max(len(signals) - _SEARCHED, 0), count).astype(int)
    ]
    sums = np.zeros((2, max(part.shape[1] for part in parts)))
    for part in parts:
        sums[:, : part.shape[1]] += part
    means = sums[0] / np.maximum(sums[1], 1)
    return np.asarray(means / max(means[0], FLOOR))


def _products(signals: Floats, starts: Ints) -> Floats:
    """Return for each lag the summed products of the centred signals, and their number."""
    from scipy.fft import irfft, next_fast_len, rfft  # Slow to import.

    longest = int(min(np.diff(starts).max() // 2, len(signals) // FEWEST_TURNS)) + 1
    # Room between the trajectories keeps them apart. The shortest give way if there are many.
    runs = np.argsort(-np.diff(starts), kind="stable")[: max(4 * _SEARCHED // longest, 1)]
    parts = [np.arange(starts[run], starts[run + 1]) for run in runs]
    frames = np.concatenate(parts)
    places = np.arange(len(frames)) + longest * np.repeat(range(len(runs)), list(map(len, parts)))
    size = next_fast_len(int(places[-1]) + longest + 1, real=True)

    def products(column: Floats) -> Floats:
        spaced = np.zeros(size)
        spaced[places] = column
        return np.asarray(irfft(abs(rfft(spaced)) ** 2, size)[:longest])

    is_known = ~np.isnan(signals[frames]).any(axis=1)
    known = np.where(is_known[:, None], signals[frames], 0)
    centred = (known - known.sum(axis=0) / max(is_known.sum(), 1)) * is_known[:, None]
    return np.array([sum(map(products, centred.T)), products(1.0 * is_known)])


def period_of(signals: Floats, starts: Ints) -> int:
    """Return the frames after which the autocorrelation peaks again, or 0 if it only decays.

    That of a reversible Markov process never rises. Its noise is Bartlett's, from the first decay.
    """
    again = autocorrelation(signals, starts)
    rise = again - np.minimum.accumulate(again)
    decay = again[: np.argmax(np.append(again, 0) <= 0)]
    error = np.sqrt(2 * (decay @ decay) / min(len(signals), _SEARCHED))
    if not rise.max() > max(_RISE, 2 * _ERRORS * error):
        return 0
    first = int(np.argmax(rise >= _AS_HIGH * rise.max()))
    return first + int(again[first : first + first // 2 + 1].argmax())
