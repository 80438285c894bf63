"""How long round trips take, beside those of a random copy."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import NullLocator, PercentFormatter

from cyclemod.data.recorded.account import ReturnTimes
from cyclemod.data.series.frame_time import NO_UNIT, FrameTime
from cyclemod.report.plots.atlas import Atlas
from cyclemod.report.plots.style import INK, PALETTE, styled

_TICKS = [
    FrameTime(length, unit)
    for length, unit in (
        *((1, "ms"), (1, "s"), (10, "s"), (1, "min"), (10, "min"), (1, "h"), (6, "h")),
        *((1, "days"), (1, "weeks"), (1, "months"), (1, "years"), (10, "years")),
    )
]


@styled()
def return_times_figure(subject: ReturnTimes, _atlas: Atlas) -> Figure:
    figure = Figure(figsize=(6, 3))
    axes, table = figure.subplots(), subject.table
    timed = table[table["from"] > 0]
    if len(timed):
        edges = np.append(timed["from"], timed["to"].iloc[-1])
        axes.stairs(timed["share"], edges, fill=True, color=PALETTE[4], label="the data")
        axes.stairs(timed["expected"], edges, color=INK, lw=1.3, label=subject.chance)
        axes.set(xscale="log", xlim=(edges[0] / 1.2, edges[-1] * 1.2), ylabel="share of the weight")
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        _label_times(axes, subject.unit)
        figure.legend(loc="outside upper center", ncols=2)
    else:
        axes.set_axis_off()
        axes.text(0.5, 0.5, "There is no round trip that took any time.", ha="center")
    if at_once := table["share"][table["from"] == 0].sum():
        axes.set_title(f"{at_once:.2%} of the weight came back within one instant.", loc="left")
    return figure


def _label_times(axes: Axes, unit: str | None) -> None:
    (low, high), length = axes.get_xlim(), FrameTime(1, unit or NO_UNIT).seconds
    places = {(tick.seconds or 0) / length: str(tick) for tick in _TICKS} if length else {}
    ticks = {place: label for place, label in places.items() if low <= place <= high}
    if len(ticks) > 1:
        axes.set_xticks(list(ticks), list(ticks.values()))
        axes.xaxis.set_minor_locator(NullLocator())
    shown_unit = "" if len(ticks) > 1 else f" ({unit or NO_UNIT})"
    axes.set_xlabel(f"duration of a round trip{shown_unit}")
