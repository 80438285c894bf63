"""The implied time scales of a series, and the test of its Markov model."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullFormatter, StrMethodFormatter

from cyclemod.data.series.kinetics.kinetics import Kinetics
from cyclemod.data.series.kinetics.markov import REACH, MarkovModel
from cyclemod.report.plots.atlas import Atlas
from cyclemod.report.plots.style import GREY, PALETTE, as_text, styled

#: The test is drawn for so many of the heaviest modules.
_TESTED = 8
_RULED_OUT: dict[str, Any] = {"fc": "none", "ec": "#c4c4c4", "hatch": "///", "lw": 0}


def _draw_time_scales(axes: Axes, kinetics: Kinetics) -> None:
    (dt, unit), lag = kinetics.series.dt, kinetics.series.model_lag
    table = kinetics.time_scales.replace(np.inf, np.nan).dropna(subset="timescale")
    looks: dict[str, Any] = {
        "modules": {"color": PALETTE[0], "marker": "o"},
        "states": {"color": GREY, "ls": "--"},
    }
    for (level, index), rows in table.groupby(["level", "index"]):
        lags, label = rows["lag"] * dt, None if index else f"of the {level}"
        axes.plot(lags, rows["timescale"] * dt, label=label, **looks[level])
        if level == "modules":
            low, high, label = (
                rows["low"] * dt,
                rows["high"] * dt,
                None if index else "95% interval",
            )
            axes.fill_between(lags, low, high, color=PALETTE[4], alpha=0.3, lw=0, label=label)
    span = np.array([0.8, 1.25 * max(table["lag"].max() if len(table) else 0, lag)]) * dt
    top = 3 * max(table["timescale"].max() * dt if len(table) else 0, span[1])
    axes.fill_between(span, span[0] / 2, span, label="faster than the lag", **_RULED_OUT)
    axes.axvline(lag * dt, color="#D55E00", lw=1, label="the model's lag")
    axes.set(xscale="log", yscale="log", xlim=span, ylim=(span[0] / 2, top))
    unit = as_text(unit)
    axes.set(xlabel=f"lag ({unit})", ylabel=f"implied time scale ({unit})")
    axes.set_title("Time scales level off where the model holds")
    axes.legend(loc="lower right", frameon=True, edgecolor="none", framealpha=1)


def _draw_test(axes: Axes, model: MarkovModel, colours: list[str]) -> None:
    dt, unit = model.series.dt
    table: pd.DataFrame = model.test[model.test["module"] < _TESTED]
    for module, rows in table.groupby("module"):
        lags, colour = rows["lag"] * dt, colours[module]
        axes.plot(lags, rows["predicted"], color=colour, lw=1)
        errors = REACH * rows["stderr"]
        axes.errorbar(
            lags, rows["observed"], errors, fmt="o", color=colour, lw=0.8, label=str(module)
        )
    axes.set(xscale="log", ylim=(-0.02, 1.02), ylabel="chance to be in the module again")
    axes.set_xlabel(f"time ({as_text(unit)}); lines are the model, dots the data")
    axes.set_title(f"Chapman–Kolmogorov test: {model.verdict}")
    axes.legend(title="module", loc="center left", bbox_to_anchor=(1, 0.5))


@styled()
def timescales_figure(kinetics: Kinetics, atlas: Atlas) -> Figure:
    model = kinetics.model if kinetics.model and len(kinetics.model.test) else None
    figure = Figure(figsize=(9 if model else 4.8, 3.6))
    panels = figure.subplots(1, 2 if model else 1, squeeze=False)[0]
    _draw_time_scales(panels[0], kinetics)
    if model:
        _draw_test(panels[1], model, atlas.colours(atlas.analysis.view))
    for axis in (panels[0].yaxis, *(axes.xaxis for axes in panels)):
        axis.set_major_formatter(StrMethodFormatter("{x:g}"))
        axis.set_minor_formatter(NullFormatter())
    if model and model.test["lag"].nunique() < 6:
        panels[1].set_xticks(model.test["lag"].unique() * model.series.dt[0])
    return figure
