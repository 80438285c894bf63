"""What `--scale auto` tried."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from cyclemod.report.plots.style import GREY, INK, colour, styled


@styled()
def scan_figure(scan: pd.DataFrame) -> Figure:
    figure = Figure(figsize=(8, 3.2))
    counts, scores = figure.subplots(1, 2)
    for number, (scale, rows) in enumerate(scan.groupby("scale")):
        look = {"color": colour(number), "marker": "os^D"[number % 4], "mfc": "none"}
        label = f"L = {'∞' if np.isinf(scale) else f'{scale:g}'}"
        counts.plot(rows["resolution"], rows["modules"], label=label, **look)
        scores.plot(rows["modules"], rows["evidence"], lw=0.6, ls=":", color=look["color"])
        scored = rows.dropna(subset="score")
        scores.plot(scored["modules"], scored["score"], lw=0.6, **look)
    for row in scan[scan["chosen"]].itertuples():
        ring = {"marker": "o", "ms": 13, "color": INK, "mfc": "none", "ls": ""}
        label = f"chosen: {row.modules:,} modules, stability {row.stability:.2f}"
        counts.plot(row.resolution, row.modules, label=label, **ring)
        scores.plot(row.modules, row.score, **ring)
    scores.axhline(0, color=GREY, lw=0.6)
    counts.set(xscale="log", yscale="log", xlabel="resolution R", ylabel="modules")
    scores.set(xscale="log", xlabel="modules", ylabel="score; dotted: evidence (nats)")
    for axis in (counts.xaxis, counts.yaxis, scores.xaxis):
        axis.set_major_locator(LogLocator(2, numticks=9))
        axis.set_major_formatter(FormatStrFormatter("%g"))
        axis.set_minor_formatter(NullFormatter())
    figure.legend(loc="outside upper center", ncols=5)
    return figure
