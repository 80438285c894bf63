"""A study's picture: agreement against the number of steps, for each input and method."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from cyclemod.report.plots.style import as_text, colour, styled

_COLUMNS, _MARKERS = 4, "osD^v"
#: Methods are drawn this factor apart along the axis, so that equal results all show.
_SHIFT = 1.06


def _look(number: int) -> dict[str, str]:
    return {"color": colour(number), "marker": _MARKERS[number % len(_MARKERS)]}


def _panel(axes: Axes, rows: pd.DataFrame, methods: list[str]) -> None:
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


@styled()
def agreement_figure(scores: pd.DataFrame) -> Figure:
    inputs, methods = scores.groupby("input", sort=False), list(scores["method"].unique())
    columns = min(len(inputs), _COLUMNS)
    rows = -(-len(inputs) // columns)
    figure = Figure(figsize=(max(2.6 * columns, 5), 2.4 * rows + 0.6))
    for place, (name, of_input) in enumerate(inputs, start=1):
        axes = figure.add_subplot(rows, columns, place, title=as_text(name, 28))
        _panel(axes, of_input, methods)
    handles = [
        Line2D([], [], label=as_text(method, 24), **_look(number))  # type: ignore[arg-type]
        for number, method in enumerate(methods)
    ]
    figure.legend(handles=handles, loc="outside upper center", ncols=min(len(methods), 5))
    exact = " Dotted: exact weights." * bool(np.isinf(scores["steps"]).any())
    figure.supxlabel(f"The mean and the range over the seeds.{exact}", fontsize=8)
    return figure
