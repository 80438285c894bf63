"""Turn measurements into states, by quantile bins or by k-means."""

import warnings

import numpy as np
from threadpoolctl import threadpool_limits

from cyclemod._utils.arrays import Floats, Ints, offsets, renumber
from cyclemod._utils.messages import warn
from cyclemod.errors import InputError

#: How the note on made states begins. Such states mean nothing outside their own series.
MADE_STATES = "States made from the values:"
#: Frames on which k-means is fitted, to bound its time. The rest go to their nearest centre.
_FITTED_FRAMES = 50_000
#: With many states, more frames are fitted, so that each centre is a mean of about this many.
_FRAMES_PER_STATE = 20
#: Few starts of k-means suffice, as the states need only tile the data.
_STARTS = 3


def discretize(values: Floats, count: int, binning: str | None, seed: int) -> tuple[Ints, str]:
    """Return each frame's state, or -1 where a value is missing, and the method in words."""
    if np.isinf(values).any():
        raise InputError(f"frame {np.isinf(values).any(axis=1).argmax()} holds an infinite value")
    whole = ~np.isnan(values).any(axis=1)
    if np.count_nonzero(whole) < count:
        raise InputError(f"{whole.sum():,} frames with values are too few for --states {count}")
    states = np.full(len(values), -1, np.int32)
    if (binning or ("quantile" if values.shape[1] == 1 else "kmeans")) == "quantile":
        found, how = _by_quantiles(values[whole], count)
    else:
        found, how = _by_kmeans(values[whole], count, seed)
    states[whole] = renumber(found)
    if (made := states.max() + 1) < count:
        warn(f"--states {count} gave only {made:,}: the values fill no more by {how}.")
    return states, f"{MADE_STATES} {made:,}, by {how}."


def _by_quantiles(values: Floats, count: int) -> tuple[Ints, str]:
    columns = values.shape[1]
    bins = int(count ** (1 / columns) + 1e-9)  # The cube root of 64 rounds to just below 4.
    if bins < 2:
        raise InputError(f"quantile bins on {columns} columns need --states {2**columns} or more")
    cells = np.zeros(len(values), np.int64)
    for column in values.T:
        cells = cells * bins + _bins_of(column, bins)
    return np.unique(cells, return_inverse=True)[1], f"{bins} quantile bins on each column"


def _bins_of(column: Floats, bins: int) -> Ints:
    """Return each value's bin. Ties share one, and no bin is empty while another can be split."""
    edges = np.quantile(column, np.arange(1, bins) / bins)
    # A value that fills several bins, as a day without rain does, gets one to itself.
    tied = edges[1:][edges[1:] == edges[:-1]]
    edges = np.unique([*edges, *np.nextafter(tied, -np.inf)])
    distinct, counts = np.unique(column, return_counts=True)
    below = offsets(counts)
    # Bin k holds distinct[cuts[k]:cuts[k + 1]].
    cuts = np.unique([0, *np.searchsorted(distinct, edges, side="right"), len(distinct)])
    while len(cuts) <= min(bins, len(distinct)):
        fullest = int(np.argmax(np.diff(below[cuts]) * (np.diff(cuts) > 1)))
        first, last = cuts[fullest : fullest + 2]
        unevenness = abs(2 * below[first + 1 : last] - below[first] - below[last])
        cuts = np.insert(cuts, fullest + 1, first + 1 + unevenness.argmin())
    return np.searchsorted(distinct[cuts[1:-1]], column, side="right")


def _by_kmeans(values: Floats, count: int, seed: int) -> tuple[Ints, str]:
    from sklearn.cluster import KMeans  # Slow to import.
    from sklearn.preprocessing import StandardScaler

    scaled = StandardScaler().fit_transform(values / np.maximum(abs(values).max(axis=0), 1e-300))
    rng = np.random.default_rng(seed)
    size = min(len(scaled), max(_FITTED_FRAMES, _FRAMES_PER_STATE * count))
    fitted = rng.choice(scaled, size, replace=False)
    # Its sums depend on the number of threads.
    with threadpool_limits(1, "openmp"):
        warnings.filterwarnings("ignore", "Number of distinct clusters")  # We warn of it ourselves.
        model = KMeans(count, n_init=_STARTS, random_state=int(rng.integers(2**32))).fit(fitted)
        labels = model.predict(scaled)
    rank = np.argsort(np.lexsort(model.cluster_centers_.T[::-1]))
    return rank[labels], "k-means, on columns scaled to unit variance"
