"""Modules along the whole of a series, and in the space of the measured columns."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from cyclemod._utils.arrays import Floats, Ints, look_up
from cyclemod.data.series.kinetics.kinetics import Kinetics
from cyclemod.data.series.mapped import release
from cyclemod.data.series.pairs import CHUNK
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.report.labels import told_apart
from cyclemod.report.plots.atlas import Atlas
from cyclemod.report.plots.style import GREY, INK, MODULE_COLOURS, as_text, styled
from cyclemod.report.view import View

#: A band is so many pixels wide and high, and shows so many joints of trajectories.
_WIDTH, _HEIGHT, _MOST_JOINTS = 1200, 100, 50
#: Frames are counted in so many slots for each pixel, and then blurred over about one. Taking one
#: frame for each pixel, or cutting sharply, would turn a fast oscillation into a slow one.
_SLOTS = 16
#: More points would only cover each other.
_MOST_POINTS = 20_000
_SHADES = (*MODULE_COLOURS, GREY, "white")


def shares_in_time(frames: Ints, codes: Ints, count: int) -> Floats:
    """Return each code's share of the frames under each pixel. `codes` has one for each state."""
    slots = min(len(frames), _SLOTS * _WIDTH)
    sums: Floats = np.zeros(slots * count)
    for first in range(0, len(frames), CHUNK):
        shades = codes[frames[first : first + CHUNK]]
        places = np.arange(first, first + len(shades)) * slots // len(frames)
        sums += np.bincount(places * count + shades, minlength=len(sums))
        release(frames)
    sums = sums.reshape(slots, count)
    if slots > _WIDTH:
        from scipy.ndimage import gaussian_filter1d  # Slow to import.

        centres = ((np.arange(_WIDTH) + 0.5) * slots / _WIDTH).astype(int)
        sums = gaussian_filter1d(sums, slots / _WIDTH, axis=0)[centres]
    return sums / sums.sum(axis=1, keepdims=True)


def _shades_of_frames(kinetics: Kinetics, atlas: Atlas, view: View) -> tuple[Ints, Ints]:
    """Return frames, and for each of their values its place in the shades. A gap is white."""
    of_modules = np.array(list(map(_SHADES.index, atlas.colours(view))))
    if view is atlas.analysis.view:
        return kinetics.modules.frames, np.append(of_modules, len(_SHADES) - 1)
    return kinetics.series.frames, np.append(
        look_up(of_modules, view.labels, len(_SHADES) - 2), len(_SHADES) - 1
    )


def _draw_band(axes: Axes, series: Trajectories, frames: Ints, codes: Ints, title: str) -> None:
    stacked = shares_in_time(frames, codes, len(_SHADES)).cumsum(axis=1)
    heights = (np.arange(_HEIGHT) + 0.5) / _HEIGHT
    image = to_rgba_array(_SHADES)[(stacked[:, :-1] < heights[:, None, None]).sum(axis=2)]
    dt = series.dt[0]
    axes.imshow(image, aspect="auto", origin="lower", extent=(0, len(series) * dt, 0, 1))
    joints = series.starts[1:-1] * dt
    axes.vlines(joints if len(joints) <= _MOST_JOINTS else [], 0, 1, color=INK, lw=0.8)
    axes.set_yticks([0.5], [title])
    axes.tick_params(left=False)


def _draw_range(axes: Axes, series: Trajectories, values: pd.DataFrame) -> None:
    """Draw the first column: every frame, or the range that each pixel's frames cover."""
    column, dt = values.iloc[:, 0].to_numpy(), series.dt[0]
    if len(column) <= 2 * _WIDTH:
        axes.plot(np.arange(len(column)) * dt, column, color=INK, lw=0.5)
    else:
        firsts = np.arange(_WIDTH // 2) * len(column) // (_WIDTH // 2)
        low, high = (extreme.reduceat(column, firsts) for extreme in (np.fmin, np.fmax))
        axes.fill_between(firsts * dt, low, high, step="post", color="#555555", lw=0.3)
    axes.set_ylabel(as_text(values.columns[0]))


def _draw_space(axes: Axes, series: Trajectories, values: pd.DataFrame, shades: Ints) -> None:
    """Draw the first column against the last, or against itself some frames later."""
    reach = series.codebook.features.delay * 4 if series.codebook else 0
    later = (reach or series.model_lag) * (values.shape[1] == 1)
    count = max(len(values) - later, 0)
    frames = np.random.default_rng(0).choice(count, min(count, _MOST_POINTS), replace=False)
    x, y = values.iloc[frames, 0], values.iloc[frames + later, -1]
    size = float(np.clip(15_000 / max(len(frames), 1), 1.5, 12))
    colours = to_rgba_array(_SHADES)[shades[frames + later // 2]]
    axes.scatter(x, y, size, colours, lw=0, rasterized=True)
    names = [as_text(name, 30) for name in told_apart(values.columns, 30)]
    axes.set(xlabel=names[0], ylabel=names[-1] + f", {later:,} frames later" * bool(later))


@styled()
def series_figure(kinetics: Kinetics, atlas: Atlas) -> Figure:
    series = kinetics.series
    main, values = atlas.analysis.view, series.values
    views = [main, *(view for view in atlas.analysis.views.values() if view is not main)]
    heights = [0.9] * (values is not None) + [1.2] + [0.35] * (len(views) - 1)
    figure = Figure(figsize=(9, sum(heights) + 1.3 + 2.6 * (values is not None)))
    in_time: Any = figure
    if values is not None:
        in_time, in_space = in_time.subfigures(2, height_ratios=[sum(heights) + 1.3, 2.6])
        panels = in_space.subplots(1, len(views), squeeze=False)[0]
    rows = in_time.subplots(len(heights), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    for number, view in enumerate(views):
        frames, codes = _shades_of_frames(kinetics, atlas, view)
        _draw_band(rows[number - len(views)], series, frames, codes, view.title)
        if values is not None:
            _draw_space(panels[number], series, values, codes[frames])
            panels[number].set_title(view.title)
    if values is not None:
        _draw_range(rows[0], series, values)
    remarks = ", trajectories end to end" * (len(series.names) > 1)
    remarks += "; heights show each module's share of the frames there" * (len(series) > _WIDTH)
    rows[-1].set_xlabel(f"time ({as_text(series.dt[1])}){remarks}")
    keys = [
        Patch(color=shade, label=str(k)) for k, shade in enumerate(MODULE_COLOURS[: main.count])
    ]
    keys += [Patch(color=GREY, label="other")] * (main.count > len(MODULE_COLOURS))
    look = {"ncols": 11, "columnspacing": 1.0, "title": f"{main.title} modules"}
    in_time.legend(handles=keys, loc="outside upper center", **look)
    return figure
