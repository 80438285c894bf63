"""Whether a series is steady, or drifts, or relaxes from where its trajectories were started."""

import numpy as np
from scipy.special import stdtr

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Mask, indicator
from cyclemod.data.series.pairs import BLOCKS, block_ends

#: The means of adjacent blocks of time correlate by more than this if they follow a slow change.
#: For independent blocks that is four standard errors.
_FOLLOWING = 0.7
#: A change matters if it is this share of the frames' standard deviation.
_NOTICEABLE = 0.2
#: A smooth baseline is a polynomial of this degree, about which the blocks scatter independently.
_DEGREE, _INDEPENDENT = 3, 0.2
#: The level of the test for relaxation, which is made on every series of several trajectories.
_LEVEL = 1e-3


def _within_one(values: Floats) -> Floats:
    """Scale each column, which keeps its squares finite."""
    return values / np.maximum(np.nanmax(abs(values), axis=0), FLOOR)


def _block_means(values: Floats) -> Floats:
    """A block without a value has the mean of all. That is 0, and the frames' deviation is 1."""
    is_known, firsts = ~np.isnan(values), block_ends(len(values), BLOCKS)[:-1]
    values = _within_one(values)
    scaled = (values - np.nanmean(values, axis=0)) / np.maximum(np.nanstd(values, axis=0), FLOOR)
    sums = np.add.reduceat(np.where(is_known, scaled, 0), firsts)
    return np.asarray(sums / np.maximum(np.add.reduceat(1 * is_known, firsts), 1))


def _following(means: Floats) -> Floats:
    """Return each column's correlation from block to block, by von Neumann's ratio."""
    return 1 - np.mean(np.diff(means, axis=0) ** 2, axis=0) / np.maximum(2 * means.var(0), FLOOR)


def _is_long(values: Floats) -> bool:
    return len(values) >= BLOCKS**2 / 4


def residuals(points: Floats, modules: Ints) -> Floats:
    """Return each frame's values less the mean of its module."""
    members = indicator(np.where(np.isnan(points).any(axis=1), -1, modules), modules.max() + 1).T
    means = members @ np.nan_to_num(points) / np.maximum(members.sum(axis=1), 1)[:, None]
    return np.asarray(points - means[modules])


def drifts(values: Floats, modules: Ints) -> Mask:
    """Mark the columns whose mean inside the modules changes on the time scale of the series.

    Modules that slice a drift leave a sawtooth, so half the evidence suffices if the values drift.
    """
    if not _is_long(values):
        return np.zeros(values.shape[1], bool)
    means, is_slow = _block_means(residuals(values, modules)), _following(_block_means(values))
    needed = np.where(is_slow > _FOLLOWING, _FOLLOWING / 2, _FOLLOWING)
    return (_following(means) > needed) & (means.std(axis=0) > _NOTICEABLE)


def has_baseline(values: Floats) -> Mask:
    """Mark the columns whose slow change is one smooth curve, and no steps between levels.

    A line must explain most of the blocks' variance. Steps would leave a sawtooth about the curve.
    """
    if not _is_long(values):
        return np.zeros(values.shape[1], bool)
    means, powers = _block_means(values), np.vander(np.linspace(-1, 1, BLOCKS), _DEGREE + 1)
    off_line, rest = (
        means - own @ np.linalg.lstsq(own, means)[0] for own in (powers[:, -2:], powers)
    )
    spread = means.std(axis=0)
    is_explained = (2 * off_line.var(axis=0) < spread**2) & (spread > _NOTICEABLE)
    return np.asarray(is_explained & (_following(rest) < _INDEPENDENT))


def first_and_last(frames: Ints, starts: Ints) -> tuple[Ints, Ints]:
    """Return the two ends of each trajectory that has a state at both."""
    ends = np.array([starts[:-1], starts[1:] - 1])[:, np.diff(starts) > 1]
    first, last = ends[:, (frames[ends] >= 0).all(axis=0)]
    return first, last


def relaxes(first: Floats, last: Floats) -> bool:
    """Say whether trajectories end elsewhere than they began, by a paired t-test of each column."""
    if (runs := len(first)) < 3:
        return False
    changes = _within_one(last - first)
    # Where all trajectories agree, they count as one in which they might not have.
    errors = np.maximum(changes.std(axis=0, ddof=1), abs(changes).max(axis=0) / runs**0.5)
    scores = abs(changes.mean(axis=0)) * runs**0.5 / np.maximum(errors, FLOOR)
    return bool(2 * len(scores) * stdtr(runs - 1, -scores.max(initial=0)) < _LEVEL)
