"""The picture of the comparison."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cyclemod.report.plots.style import INK, as_text, colour, styled
from studies.families import FAMILIES

_COLUMNS = 4
#: Their number is prime to that of the colours, so that no two methods share both.
_MARKERS = "osD^vPX"


def _dots(axes: Axes, scores: pd.DataFrame, column: str, methods: list[str]) -> None:
    """Draw each run as a dot, and their mean as a bar."""
    for place, method in enumerate(methods):
        values = scores.loc[scores["method"] == method, column].dropna()
        if not len(values):
            across = axes.get_yaxis_transform()
            axes.text(0.5, place, "no answer", transform=across, size=7, ha="center", va="center")
            continue
        spread = np.linspace(-0.22, 0.22, len(values))
        axes.plot(values, place + spread, "o", ms=2.5, mew=0, alpha=0.8, color=colour(place))
        axes.plot(values.mean(), place, "|", ms=10, color=INK)


def _sweep(axes: Axes, scores: pd.DataFrame, methods: list[str]) -> None:
    for place, method in enumerate(methods):
        by_mixing = scores[scores["method"] == method].groupby("mixing")["ami"]
        mean, shift = by_mixing.mean(), (place - len(methods) / 2) * 0.002
        shape, spread = _MARKERS[place % len(_MARKERS)] + "-", by_mixing.std()
        axes.errorbar(
            mean.index + shift, mean, spread, fmt=shape, lw=1, color=colour(place), label=method
        )
    axes.set(xlabel="share of edges that leave their group", ylabel="AMI (mean ± s.d.)")
    axes.set_title("uneven degrees and group sizes")
    axes.legend(loc="center left", bbox_to_anchor=(1, 0.5))


@styled()
def comparison_figure(scores: pd.DataFrame) -> Figure:
    methods = list(scores["method"].unique())
    families, places = dict(list(scores.groupby("family", sort=False))), range(len(methods))
    swept, rows = families.pop("uneven"), -(-(len(families) + 2) // _COLUMNS)
    figure = Figure(figsize=(9, 3 + 2.5 * rows))
    top, bottom = figure.subfigures(2, 1, squeeze=False, height_ratios=[3, 2.5 * rows])[:, 0]
    _sweep(top.subplots(), swept, methods)
    grid = list(bottom.subplots(rows, _COLUMNS, sharey=True, squeeze=False).flat)
    grid[0].set_yticks(places, methods)
    grid[0].set_ylim(len(methods) - 0.5, -0.5)
    for family, runs in families.items():
        _dots(axes := grid.pop(0), runs, "ami", methods)
        axes.set(title=as_text(family, 24), xlabel="AMI")
    false, time, *unused = grid
    means = families["decoys"].groupby("method").mean(numeric_only=True).reindex(methods)
    false.barh(places, means["decoys_reported"], 0.6, color=list(map(colour, places)))
    false.plot(means["decoys_significant"], places, "x", color=INK, clip_on=False)
    false.set(title="false modules", xlabel="share of decoys (×: significant)", xlim=(0, 1))
    _dots(time, scores[scores["family"].isin(FAMILIES)], "seconds", methods)
    time.set(title="time, generated networks", xlabel="processor seconds", xscale="log")
    for axes in unused:
        axes.set_axis_off()
    return figure
