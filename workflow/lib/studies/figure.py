"""A study's picture: agreement against the steps if it sweeps them, else each figure by input."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from common.colours import colour
from cyclemod import figure_style
from studies.summaries import is_sweep, means_table, shown_figures

_COLUMNS = 4
#: Their number is prime to that of the colours, so that no two methods share both.
_MARKERS = "osD^vPX"
#: Methods are drawn this factor apart along the axis, so that equal results all show.
_SHIFT = 1.06


def _look(number: int) -> dict[str, str]:
    return {"color": colour(number), "marker": _MARKERS[number % len(_MARKERS)]}


def _against_steps(axes: Axes, rows: pd.DataFrame, methods: list[str]) -> None:
    column = "ami" if rows["ami"].notna().any() else "agreement"
    for number, method in enumerate(methods):
        spread = rows[rows["method"] == method].groupby("steps")[column].agg(["mean", "min", "max"])
        sampled, tint = spread[np.isfinite(spread.index)], colour(number)
        steps = sampled.index * _SHIFT ** (number - (len(methods) - 1) / 2)
        axes.fill_between(steps, sampled["min"], sampled["max"], color=tint, alpha=0.15, lw=0)
        axes.vlines(steps, sampled["min"], sampled["max"], color=tint, lw=0.6)
        axes.plot(steps, sampled["mean"], **_look(number))  # type: ignore[arg-type]
        for exact in spread["mean"].drop(sampled.index).dropna():
            axes.axhline(exact, color=tint, ls=":", lw=1)
    finite = rows["steps"][np.isfinite(rows["steps"])]
    limits = (finite.min() / 2, finite.max() * 2) if len(finite) else (1, 10)
    label = "AMI with the known groups" if column == "ami" else "AMI with the longest run"
    axes.set(xlim=limits, xscale="log", xlabel="steps $T$", ylabel=label, ylim=(-0.05, 1.05))
    axes.tick_params(axis="x", which="minor", labelbottom=False)


def _by_input(axes: Axes, means: pd.DataFrame, inputs: list[str], methods: list[str]) -> None:
    for number, method in enumerate(methods):
        rows = means[means["method"] == method]
        shift = 0.8 * ((number + 0.5) / len(methods) - 0.5)
        places = [inputs.index(name) + shift for name in rows["input"]]
        axes.hlines(places, rows["lowest"], rows["highest"], color=colour(number), lw=0.6)
        axes.plot(rows["mean"], places, ls="", ms=3, **_look(number))  # type: ignore[arg-type]
    for place in range(0, len(inputs), 2):
        axes.axhspan(place - 0.5, place + 0.5, color="0.95", lw=0, zorder=0)
    axes.set_yticks(range(len(inputs)), inputs)
    axes.set_ylim(len(inputs) - 0.5, -0.5)
    axes.locator_params(axis="x", nbins=4)
    axes.tick_params(axis="y", labelleft=axes.get_subplotspec().is_first_col())  # type: ignore[union-attr]


def _grid(count: int, height: float, margin: float) -> tuple[Figure, list[Axes]]:
    columns = min(max(count, 1), _COLUMNS)
    rows = -(-count // columns)
    figure = Figure(figsize=(max(2.6 * columns + margin, 6), height * rows + 0.9))
    return figure, [figure.add_subplot(rows, columns, place + 1) for place in range(count)]


@figure_style()
def study_figure(scores: pd.DataFrame) -> Figure:
    inputs, methods = list(scores["input"].unique()), list(scores["method"].unique())
    if is_sweep(scores):
        figure, panels = _grid(len(inputs), 2.4, 0)
        for axes, name in zip(panels, inputs, strict=True):
            _against_steps(axes, scores[scores["input"] == name], methods)
            axes.set_title(name, wrap=True)
    else:
        shown = shown_figures(means := means_table(scores))
        height = 0.6 + len(inputs) * max(0.2, 0.055 * len(methods))
        figure, panels = _grid(len(shown), height, 0.07 * max(map(len, inputs)))
        for axes, name in zip(panels, shown, strict=True):
            _by_input(axes, means[means["figure"] == name], inputs, methods)
            axes.set_title(name)
    handles = [
        Line2D([], [], label=method.replace("$", r"\$"), **_look(number))  # type: ignore[arg-type]
        for number, method in enumerate(methods)
    ]
    figure.legend(handles=handles, loc="outside upper center", ncols=min(len(methods), 5))
    exact = " Dotted: exact weights." * bool(is_sweep(scores) and np.isinf(scores["steps"]).any())
    figure.supxlabel(f"The mean and the range over the seeds.{exact}", fontsize=8)
    return figure
