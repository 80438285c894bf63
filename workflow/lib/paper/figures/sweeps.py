"""Curves over p, n, T and ε."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from common.colours import GREY, INK, colour
from cyclemod import figure_style
from paper.answers import ABSORBED, APART, CHAINS, GROUPS, OTHER, SINGLE, SWITCHES, VARIANTS
from paper.convergence import BARBELL_TOLERANCE, log_slope
from paper.figures.drawing import WIDTH, label, typeset
from paper.wheel import EIGENVALUES, PAPER_THRESHOLD, WEIGHTS

_PARTITIONS = {
    "rings": "the rings",
    "switches_with_rings": "each $\\beta$ with the\nrest of one ring",
    "best": "the best, any $m$",
}
#: For each row of panels: its axis, its curves, and the switch points on its first curve.
_THRESHOLD_ROWS = (
    ("cycle weight", {"w_ring": "$w$(ring)", "w_beta": r"$w(\beta)$"}, [WEIGHTS]),
    ("eigenvalue", {"lambda_2": r"$\lambda_2$", "lambda_3": r"$\lambda_3$"}, [EIGENVALUES]),
    ("Q̄", {f"qbar_{key}": text for key, text in _PARTITIONS.items()}, ["Q̄-max, m = 2", "Q̄-max"]),
    ("$Q$", {f"q_{key}": text for key, text in _PARTITIONS.items()}, ["Q-max, m = 2"]),
)
_STROKES = ({"color": colour(0)}, {"color": colour(1), "ls": "--"}, {"color": INK, "ls": ":"})
#: The built groups are the right answer on rings, and the wrong one on the false module.
_FALSE = "C₃ is a module"
#: Each answer's words and colour. The two errors that the paper is about are the warm ones.
_ANSWERS = {
    GROUPS: ("the rings", colour(0)),
    SWITCHES: ("around the switches", colour(4)),
    ABSORBED: ("$C_3$ is no module", colour(2)),
    CHAINS: ("rings cut into chains", colour(5)),
    _FALSE: ("$C_3$ is a module", colour(6)),
    SINGLE: ("one module", INK),
    APART: ("both switches against the rest", colour(7)),
    OTHER: ("other", "#D8D8D8"),
}


def _mark_switch(axes: Axes, p: float, height: float, *, first: bool) -> None:
    """Drop a line from the curve to the axis. Two marks have their values on opposite sides."""
    axes.plot([p, p], [0, height], color=GREY, lw=0.6, zorder=1)
    axes.plot(p, height, "o", color=INK, mfc=INK if first else "white", ms=3.5, mew=0.8)
    if height < axes.dataLim.ymax / 3:  # No room under the curve.
        label(axes, complex(p, height + axes.dataLim.ymax / 10), f"{p:.3f}", 7, va="bottom")
        return
    offset, side = (0.012, "left") if first else (-0.012, "right")
    label(axes, complex(p + offset, 0), f"{p:.3f}", 7, ha=side, va="bottom")


@figure_style()
def thresholds(curves: pd.DataFrame, switch_points: pd.DataFrame) -> Figure:
    columns = curves["n"].nunique()
    figure = Figure(figsize=(min(WIDTH, 2.4 + 2 * columns), 6.6))
    grid = figure.subplots(4, columns, sharex=True, sharey="row", squeeze=False)
    points = switch_points.set_index(["n", "criterion"])["p"]
    for row, (axis, lines, marks) in zip(grid, _THRESHOLD_ROWS, strict=True):
        for axes, (n, table) in zip(row, curves.groupby("n"), strict=True):
            for (column, text), stroke in zip(lines.items(), _STROKES, strict=False):
                axes.plot(table["p"], table[column], label=text, **stroke)
            for mark in marks:
                if np.isfinite(p := points[n, mark]):
                    height = np.interp(p, table["p"], table[next(iter(lines))])
                    _mark_switch(axes, p, height, first=mark == marks[0])
        row[0].set(ylabel=typeset(axis), ylim=(0, None))
        row[-1].legend(loc="center left", bbox_to_anchor=(1, 0.5), fontsize=7.5)
    for top, bottom, n in zip(grid[0], grid[-1], np.unique(curves["n"]), strict=True):
        top.set_title(f"$n$ = {n}")
        bottom.set(xlabel="$p$", xlim=(0, 1))
        bottom.set_xticks([0, 0.25, 0.5, 0.75, 1], ["0", "", "0.5", "", "1"])
    return figure


def _answer_legend(figure: Figure, shown: Iterable[str]) -> None:
    present = set(shown)
    handles = [
        Patch(fc=tint, label=text) for key, (text, tint) in _ANSWERS.items() if key in present
    ]
    figure.legend(handles=handles, loc="outside upper center", ncols=4)


def _draw_boxes(axes: Axes, boxes: pd.DataFrame) -> None:
    """Draw a box from `left` to `right` and `bottom` to `top` in the colour of each `answer`."""
    corners = boxes[["left", "bottom", "right", "bottom", "right", "top", "left", "top"]]
    tints = [_ANSWERS[name][1] for name in boxes["answer"]]
    axes.add_collection(PolyCollection(corners.to_numpy().reshape(-1, 4, 2), fc=tints, lw=0))
    axes.spines["left"].set_visible(False)
    axes.tick_params(axis="y", length=0)


def _stacked_bars(shares: pd.DataFrame, graphs: list[str]) -> pd.DataFrame:
    """Give each T a column and each graph a row, in which its answers are stacked."""
    bars = shares[shares["graph"].isin(graphs)].copy()
    bars.loc[(bars["graph"] == "false_module") & (bars["answer"] == GROUPS), "answer"] = _FALSE
    bars = bars.sort_values("answer", key=lambda names: names.map(list(_ANSWERS).index))
    height = 0.8
    floor, column = (
        bars["graph"].map(graphs.index) + height / 2,
        bars["steps"].rank("index", "dense"),
    )
    bars["top"] = floor - height * bars.groupby(["graph", "method", "steps"])["share"].cumsum()
    bars["bottom"] = bars["top"] + height * bars["share"]
    return bars.assign(left=column - 0.45, right=column + 0.45)


@figure_style()
def answer_shares(shares: pd.DataFrame, titles: Mapping[str, str]) -> Figure:
    """One row of stacked bars for each graph in `titles`."""
    figure = Figure(figsize=(WIDTH, 0.4 * len(titles) + 1.3))
    bars = _stacked_bars(shares, list(titles))
    powers = [f"{np.log10(steps):.2g}" for steps in np.unique(bars["steps"])]
    panels = figure.subplots(1, len(VARIANTS), sharex=True, sharey=True)
    for axes, variant in zip(panels, VARIANTS, strict=True):
        _draw_boxes(axes, bars[bars["method"] == variant])
        axes.set_title(typeset(variant), y=1, pad=4)
    panels[0].set(xlim=(0.4, len(powers) + 0.6), ylim=(len(titles) - 0.5, -0.5))
    panels[0].set_xticks(np.arange(len(powers)) + 1, powers)
    panels[0].set_yticks(range(len(titles)), titles.values())
    panels[len(panels) // 2].set_xlabel(r"$\log_{10}$ of the steps $T$")
    _answer_legend(figure, bars["answer"])
    return figure


def _phase_spans(rows: pd.DataFrame) -> pd.DataFrame:
    """Join one method's equal neighbours. A phase ends midway to the next p that was tried."""
    rows = rows.sort_values("p")
    p, phase = rows["p"], rows[["answer", "modules"]]
    rows = rows.assign(
        left=((p + p.shift()) / 2).fillna(p), right=((p + p.shift(-1)) / 2).fillna(p)
    )
    runs = rows.groupby((phase != phase.shift()).any(axis=1).cumsum())
    return runs.agg({"answer": "first", "modules": "first", "left": "min", "right": "max"})


@figure_style()
def wheel_phases(phases: pd.DataFrame) -> Figure:
    sizes = phases["n"].nunique()
    figure = Figure(figsize=(WIDTH, 1.45 * sizes + 0.9))
    panels = figure.subplots(sizes, sharex=True, squeeze=False).ravel()
    for axes, (n, table) in zip(panels, phases.groupby("n"), strict=True):
        for row, variant in enumerate(VARIANTS):
            spans = _phase_spans(table[table["method"] == variant])
            _draw_boxes(axes, spans.assign(bottom=row + 0.42, top=row - 0.42))
            axes.vlines(spans["left"].iloc[1:], row - 0.42, row + 0.42, color="white", lw=0.8)
            for span in spans.itertuples():
                tint = INK if span.answer in (SWITCHES, OTHER) else "white"
                middle = complex((span.left + span.right) / 2, row + 0.03)
                over_lines = {"fc": _ANSWERS[span.answer][1], "lw": 0, "pad": 0}
                label(axes, middle, str(span.modules), 7, tint, bbox=over_lines)
        for p in (0.5, PAPER_THRESHOLD):
            axes.axvline(p, color=INK, ls=":", lw=0.8)
        axes.set(xlim=(phases["p"].min(), phases["p"].max()), ylim=(len(VARIANTS) - 0.4, -0.6))
        axes.set_yticks(range(len(VARIANTS)), map(typeset, VARIANTS))
        axes.set_title(f"$n$ = {n}", loc="left", pad=3)
    for p, text in ((0.5, "½"), (PAPER_THRESHOLD, f"the paper's {PAPER_THRESHOLD}")):
        label(panels[0], complex(p, -0.8), text, 8, va="baseline")
    panels[-1].set_xlabel("$p$")
    _answer_legend(figure, phases["answer"])
    return figure


@figure_style()
def wheel_limit(limit: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(4.4, 3))
    axes, limit = figure.subplots(), limit.dropna().sort_values("n")
    axes.semilogx(limit["n"], limit["p"], "o-", color=colour(0), label="exact weights")
    axes.axhline(PAPER_THRESHOLD, color=INK, ls="--", lw=1, label=f"the paper's {PAPER_THRESHOLD}")
    rounded = PAPER_THRESHOLD - 0.005, PAPER_THRESHOLD + 0.005
    axes.axhspan(*rounded, color="#E8E8E8", lw=0, label="values that round to it")
    for n, p in zip(limit["n"], limit["p"], strict=True):
        axes.annotate(f"{p:.4f}", (n, p), (2, -11), textcoords="offset points", fontsize=7.5)
    axes.set_xticks(limit["n"], map(str, limit["n"]))
    axes.minorticks_off()
    axes.margins(0.17, 0.12)
    axes.set_xlabel("nodes in a ring, $n$")
    axes.set_ylabel(typeset("$p$ at which Q̄-max, m = 2,\nleaves the rings"))
    axes.legend(loc="lower right")
    return figure


def _slope(value: float) -> str:
    return f": slope {value:.2f}".replace("-", "−") if np.isfinite(value) else ""


@figure_style()
def convergence(summary: pd.DataFrame, titles: Mapping[str, str]) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.3))
    table = summary.set_index(["quantity", "graph"]).sort_index()
    panels = figure.subplots(1, 2, sharey=True)
    headings = {"w": "(a) Cycle weights $w$", "I": "(b) Communication graph $I$"}
    for axes, (quantity, heading) in zip(panels, headings.items(), strict=True):
        for number, (graph, title) in enumerate(titles.items()):
            rows, tint = table.loc[[(quantity, graph)]].sort_values("steps"), colour(number)
            shape = "osD^v"[number % 5]
            text = title + _slope(rows["slope"].iloc[0])
            axes.loglog(rows["steps"], rows["mean"], marker=shape, color=tint, label=text)
            axes.fill_between(rows["steps"], rows["min"], rows["max"], color=tint, alpha=0.12, lw=0)
        axes.set(xlabel="steps $T$", title=heading)
        axes.minorticks_off()
        axes.legend(loc="lower left", fontsize=7)
    # The legends lie under the curves.
    panels[0].set(
        ylabel="relative error", ylim=(summary["mean"][summary["mean"] > 0].min() / 30, 3)
    )
    return figure


@figure_style()
def barbell_steps(needed: pd.DataFrame, most_steps: int) -> Figure:
    figure = Figure(figsize=(4.4, 3.3))
    axes = figure.subplots()
    steps = needed["steps"].fillna(np.inf)
    median, late = steps.groupby(needed["epsilon"]).median(), np.isinf(steps)
    axes.loglog(needed["epsilon"][late], np.full(late.sum(), most_steps), "^", color=GREY)
    axes.loglog(needed["epsilon"], needed["steps"], "o", color=GREY, alpha=0.5, ms=3)
    axes.loglog(median.index, median, "s-", color=colour(0))
    slope = _slope(log_slope(median.index, median))
    handles = [
        Line2D([], [], marker="s", color=colour(0), label=f"median{slope}"),
        Line2D([], [], marker="o", color=GREY, ls="", label="one seed"),
        Line2D([], [], marker="^", color=GREY, ls="", label="needs more"),
    ]
    figure.legend(handles=handles[: 2 + late.any()], loc="outside upper center", ncols=3)
    axes.set(
        xlabel=r"bridge weight $\varepsilon$",
        ylabel=f"steps until all weights stay within {BARBELL_TOLERANCE:.0%}",
    )
    return figure
