"""Curves over p, T and ε."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from cyclemod.plots.style import GREY, INK, colour, styled
from paper.answers import ABSORBED, GROUPS, OTHER, SINGLE, SWITCHES, VARIANTS
from paper.convergence import BARBELL_TOLERANCE, log_slope
from paper.figures.drawing import WIDTH
from paper.wheel import EIGENVALUES, WEIGHTS

_PARTITIONS = {"rings": "the rings", "halves": "halves around β", "best": "best, any m"}
#: For each row of panels: its axis, its curves, and the switch points to mark.
_THRESHOLD_ROWS = (
    ("cycle weight", {"w_ring": "w(ring)", "w_beta": "w(β)"}, [WEIGHTS]),
    ("eigenvalue", {"lambda_2": "λ₂", "lambda_3": "λ₃"}, [EIGENVALUES]),
    ("Q̄", {f"qbar_{key}": text for key, text in _PARTITIONS.items()}, ["Q̄-max", "Q̄-max, m = 2"]),
    ("Q", {f"q_{key}": text for key, text in _PARTITIONS.items()}, ["Q-max, m = 2"]),
)


@styled()
def thresholds(curves: pd.DataFrame, switch_points: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(WIDTH + 1, 7))
    grid = figure.subplots(4, curves["n"].nunique(), sharex=True, sharey="row", squeeze=False)
    points = switch_points.set_index(["n", "criterion"])["p"]
    for row, (axis, lines, marks) in zip(grid, _THRESHOLD_ROWS, strict=True):
        for axes, (n, table) in zip(row, curves.groupby("n"), strict=True):
            for number, (column, text) in enumerate(lines.items()):
                stroke = "-" if number < 2 else ":"
                axes.plot(table["p"], table[column], stroke, color=colour(number), label=text)
            for mark, dashes in zip(marks, ("--", "-."), strict=False):
                axes.axvline(points[n, mark], color=GREY, ls=dashes, lw=0.8, label=mark)
            values = ", ".join(f"{points[n, mark]:.3f}" for mark in marks)
            axes.set_title(f"n = {n}: switch at {values}", fontsize=8)
        row[0].set_ylabel(axis)
        row[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5))
    for axes in grid[-1]:
        axes.set_xlabel("$p$")
    return figure


@styled()
def answer_shares(shares: pd.DataFrame, titles: Mapping[str, str]) -> Figure:
    """One row of stacked bars for each graph in `titles`."""
    tints = {
        GROUPS: colour(0),
        SWITCHES: colour(1),
        ABSORBED: colour(2),
        SINGLE: INK,
        OTHER: "#D0D0D0",
    }
    figure = Figure(figsize=(WIDTH, 0.62 * len(titles) + 1))
    grid = figure.subplots(len(titles), len(VARIANTS), sharex=True, sharey=True, squeeze=False)
    table = shares.pivot_table("share", ["graph", "method", "steps"], "answer", fill_value=0)
    for row, (graph, title) in zip(grid, titles.items(), strict=True):
        for axes, variant in zip(row, VARIANTS, strict=True):
            bars = table.loc[graph, variant].reindex(columns=list(tints), fill_value=0)
            bottoms = bars.cumsum(axis=1) - bars
            for name, tint in tints.items():
                axes.bar(np.log10(bars.index), bars[name], 0.85, bottoms[name], color=tint)
            axes.set(ylim=(0, 1), yticks=[0, 1], xticks=np.round(np.log10(bars.index)))
        row[0].set_ylabel(title, rotation=0, ha="right", va="center", fontsize=8)
    for axes, variant in zip(grid[0], VARIANTS, strict=True):
        axes.set_title(variant)
    figure.supxlabel("log₁₀ of the steps T. Bars show the share of seeds.", fontsize=9)
    names = {GROUPS: "the rings, or built groups"}
    handles = [Patch(color=tint, label=names.get(name, name)) for name, tint in tints.items()]
    figure.legend(handles=handles, loc="outside upper center", ncols=5)
    return figure


@styled()
def convergence(summary: pd.DataFrame, titles: Mapping[str, str]) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.3))
    table = summary.set_index(["quantity", "graph"]).sort_index()
    for axes, quantity in zip(figure.subplots(1, 2, sharey=True), "wI", strict=True):
        for number, (graph, title) in enumerate(titles.items()):
            rows, tint = table.loc[quantity, graph].sort_values("steps"), colour(number)
            shape = "osD^v"[number % 5]
            text = f"{title}: slope {rows['slope'].iloc[0]:.2f}"
            axes.loglog(rows["steps"], rows["mean"], marker=shape, color=tint, label=text)
            axes.fill_between(rows["steps"], rows["min"], rows["max"], color=tint, alpha=0.12, lw=0)
        axes.set(xlabel="steps $T$", title=f"relative error of ${quantity}$", ylim=(1e-6, 3))
        axes.legend(loc="lower left", fontsize=7)
    return figure


@styled()
def barbell_steps(needed: pd.DataFrame, most_steps: int) -> Figure:
    figure = Figure(figsize=(4.4, 3.3))
    axes = figure.subplots()
    steps = needed["steps"].fillna(np.inf)
    median, late = steps.groupby(needed["epsilon"]).median(), np.isinf(steps)
    axes.loglog(needed["epsilon"][late], np.full(late.sum(), most_steps), "^", color=GREY)
    axes.loglog(needed["epsilon"], needed["steps"], "o", color=GREY, alpha=0.5, ms=3)
    axes.loglog(median.index, median, "s-", color=colour(0))
    slope = log_slope(median.index, median)
    handles = [
        Line2D([], [], marker="s", color=colour(0), label=f"median: slope {slope:.2f}"),
        Line2D([], [], marker="o", color=GREY, ls="", label="one seed"),
        Line2D([], [], marker="^", color=GREY, ls="", label="needs more"),
    ]
    figure.legend(handles=handles[: 2 + late.any()], loc="outside upper center", ncols=3)
    axes.set(
        xlabel=r"bridge weight $\varepsilon$",
        ylabel=f"steps until all weights stay within {BARBELL_TOLERANCE:.0%}",
    )
    return figure
