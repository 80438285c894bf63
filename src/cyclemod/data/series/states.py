"""Turn measurements into states, by quantile bins or by k-means, in a way that can be repeated."""

import warnings
from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Mask, look_up, offsets
from cyclemod.data.series.features import Features
from cyclemod.data.series.pairs import GAP
from cyclemod.data.series.rhythm import SlidingWindow
from cyclemod.errors import InputError
from cyclemod.options import SequenceOptions

#: Frames on which k-means is fitted, to bound its time. The rest go to their nearest centre.
_FITTED_FRAMES = 10_000
#: With many states, more frames are fitted, so that each centre is a mean of about this many.
_FRAMES_PER_STATE = 20
#: A few rounds of k-means suffice, as the states need only tile the data.
_ROUNDS = 30
#: Of a window's features, so many of the slowest are kept.
_KEPT_FEATURES = 32


@dataclass(frozen=True, eq=False)
class Codebook:
    """Gives any frame of such measurements its state."""

    features: Features
    #: For k-means: a point is (value − shift) / scale, and its cell is its nearest centre.
    shift: Floats | None = None
    scale: Floats | None = None
    centres: Floats | None = None
    #: For a window: the numbers of the features that count, and a row each of means and weights.
    kept: Ints | None = None
    weighing: Floats | None = None
    #: For quantile bins: the inner edges of each column, filled up with infinity.
    edges: Floats | None = None
    #: The cells that held a frame, in order. A state is a position here.
    cells: Ints | None = None
    #: The lowest and the highest value of each column.
    limits: Floats | None = None

    @property
    def method(self) -> str:
        if self.edges is None:
            return "k-means, on columns scaled to unit variance"
        return f"{self.edges.shape[1] + 1} quantile bins on each column"

    @property
    def places(self) -> Floats:
        """Where each state lies: at its centre, or at the numbers of its bins."""
        assert self.cells is not None
        if self.edges is None:
            return np.asarray(self.centres)[self.cells]
        bins = [self.edges.shape[1] + 1] * len(self.edges)
        return 1.0 * np.column_stack(np.unravel_index(self.cells, bins))

    def scaled(self, values: Floats) -> Floats:
        """Return the frames without their baselines, and for k-means at unit variance."""
        values = self.features.levelled(values)
        if self.scale is None:
            return self.features.wrapped(values)
        return (self.features.on_circles(values)[0] - self.shift) / self.scale

    def points(self, values: Floats, starts: Ints) -> tuple[Floats, Ints]:
        """Return what the states are cut from, and each frame's row in it, or GAP."""
        scaled = self.scaled(values)
        if self.weighing is None:
            points, rows = self.features.delayed(scaled, starts), np.arange(len(values))
        else:
            windows = SlidingWindow(self.features.window, starts)
            points = np.column_stack(list(windows.features(scaled, self.kept)))
            points = np.nan_to_num((points - self.weighing[0]) * self.weighing[1])
            rows = windows.of_frames
        return points, np.where(np.isnan(values).any(axis=1), GAP, rows)

    def states(self, values: Floats, starts: Ints) -> Ints:
        """Return each frame's state, or GAP where a value is missing or its cell was empty."""
        check_finite(values)
        points, rows = self.points(values, starts)
        return self.states_of(look_up(self.cells_of(points), rows))

    def is_outside(self, values: Floats) -> Mask:
        """Mark the frames with a value over half a range beyond those that were seen."""
        assert self.limits is not None
        low, high = self.limits
        is_far = abs(values - (low + high) / 2) > high - low
        return np.asarray((is_far & (np.array(self.features.periods) == 0)).any(axis=1))

    def cells_of(self, points: Floats) -> Ints:
        whole = np.asarray(~np.isnan(points).any(axis=1))
        cells = np.full(len(points), GAP, np.int64)
        if self.edges is not None:
            cells[whole] = 0
            for column, edges in zip(points[whole].T, self.edges, strict=True):
                cells[whole] = cells[whole] * (len(edges) + 1) + np.searchsorted(
                    edges, column, "right"
                )
        else:
            from scipy.cluster.vq import vq  # Slow to import.

            for at in range(0, len(points), _FITTED_FRAMES):
                own = at + np.flatnonzero(whole[at : at + _FITTED_FRAMES])
                cells[own] = vq(points[own], self.centres)[0]
        return cells

    def states_of(self, cells: Ints) -> Ints:
        assert self.cells is not None
        places = np.searchsorted(self.cells, cells)
        is_known = (cells != GAP) & (look_up(self.cells, places) == cells)
        return np.where(is_known, places, GAP).astype(np.int32)


def check_finite(values: Floats) -> None:
    if np.isinf(values).any():
        raise InputError(f"frame {np.isinf(values).any(axis=1).argmax()} holds an infinite value")


def scaled_like(values: Floats, features: Features) -> Codebook:
    """Return a codebook without states, whose points have unit variance for each column.

    An angle's cosine and sine share one scale, so that its circle stays round.
    """
    points, owners = features.on_circles(features.levelled(values))
    points = points[~np.isnan(points).any(axis=1)]
    largest = np.maximum(abs(points).max(axis=0), FLOOR)  # This keeps the squares finite.
    largest = np.where(np.array(features.periods)[owners] > 0, 1, largest)
    mean, variance = (points / largest).mean(axis=0), (points / largest).var(axis=0)
    spread = np.sqrt(np.bincount(owners, variance))[owners]
    return Codebook(features, mean * largest, np.where(spread > 1e-14, spread, 1) * largest)


def _with_weights(book: Codebook, values: Floats, starts: Ints) -> Codebook:
    """Weigh a window's features by their correlation with the next window, since noise has none."""
    windows, rows = SlidingWindow(book.features.window, starts), []
    apart = windows.apart
    for feature in windows.features(book.scaled(values)):
        known, changes = feature[~np.isnan(feature)], feature[apart:] - feature[:-apart]
        changes = changes[(windows.runs[apart:] == windows.runs[:-apart]) & ~np.isnan(changes)]
        if len(changes) and (spread := known.std()) > 1e-9:
            slowness = max(1 - np.mean(changes**2) / (2 * spread**2), 0.01)
            rows.append((slowness, known.mean(), slowness / spread))
        else:
            rows.append((0, 0, 0))
    table = np.array(rows, float).T
    kept = np.sort(np.argsort(-table[0], kind="stable")[:_KEPT_FEATURES])
    return replace(book, kept=kept, weighing=table[1:, kept])


def fit_states(
    values: Floats,
    starts: Ints,
    features: Features,
    count: int,
    options: SequenceOptions,
    order: Ints | None,
) -> tuple[Codebook, Ints]:
    """Return the codebook and each frame's state. `order` gives the input's own."""
    is_plain = values.shape[1] == 1 and not (features.reach or any(features.periods))
    is_binned = is_plain and isinstance(options.states, int)
    by_quantiles = (options.binning or ("quantile" if is_binned else "kmeans")) == "quantile"
    book = Codebook(features) if by_quantiles else scaled_like(values, features)
    if features.window:
        book = _with_weights(book, values, starts)
    points, rows = book.points(values, starts)
    known = rows if order is None else rows[order]
    known = known[known != GAP]
    if by_quantiles:
        book = replace(book, edges=_quantile_edges(points[known], count))
    else:
        book = replace(book, centres=_centres(points, known, count, options.seed))
    cells = look_up(book.cells_of(points), rows)
    limits = np.array([np.nanmin(values, axis=0), np.nanmax(values, axis=0)])
    book = replace(book, cells=np.flatnonzero(np.bincount(cells + 1)[1:]), limits=limits)
    return book, book.states_of(cells)


def _quantile_edges(values: Floats, count: int) -> Floats:
    columns = values.shape[1]
    bins = int(count ** (1 / columns) + 1e-9)  # The cube root of 64 rounds to just below 4.
    if bins < 2:
        raise InputError(f"quantile bins on {columns} columns need --states {2**columns} or more")
    edges = np.full((columns, bins - 1), np.inf)
    for row, column in zip(edges, values.T, strict=True):
        cuts = _edges_of(column, bins)[: bins - 1]
        row[: len(cuts)] = cuts
    return edges


def _edges_of(column: Floats, bins: int) -> Floats:
    """Return the inner edges. Ties share a bin, and none is empty while another can be split."""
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
    return distinct[cuts[1:-1]]


def _centres(points: Floats, rows: Ints, count: int, seed: int) -> Floats:
    from sklearn.cluster import KMeans  # Slow to import.

    rng = np.random.default_rng(seed)
    size = min(len(rows), max(_FITTED_FRAMES, _FRAMES_PER_STATE * count))
    fitted = points[rng.choice(rows, size, replace=False)]
    # Its sums depend on the number of threads.
    with threadpool_limits(1, "openmp"):
        warnings.filterwarnings("ignore", "Number of distinct clusters")  # We warn of it ourselves.
        model = KMeans(count, n_init=1, max_iter=_ROUNDS, random_state=int(rng.integers(2**32)))
        model.fit(fitted)
    return np.unique(model.cluster_centers_, axis=0)
