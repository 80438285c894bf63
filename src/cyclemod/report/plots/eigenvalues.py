"""The leading eigenvalues of 𝒫, and the gap that CMSM chose."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cyclemod.cycles.communication.spectrum import Spectrum
from cyclemod.report.plots.style import GREY, PALETTE, styled

#: A normal 95% interval reaches so many standard errors to each side.
_HALF_INTERVAL = 1.96


@styled()
def spectrum_figure(modes: Spectrum, shown: int, modules_at_gap: int | None) -> Figure:
    # A layout engine would draw everything twice.
    figure = Figure(figsize=(6, 3), layout="none")  # type: ignore[arg-type]
    figure.subplots_adjust(0.09, 0.14, 0.98, 0.89)
    axes = figure.subplots()
    values, rank = modes.values[:shown], np.arange(1, shown + 1)
    spread = np.isin(rank - 1, modes.spread)
    axes.errorbar(rank, values, _HALF_INTERVAL * modes.stderr[:shown], fmt="none", ecolor=GREY)
    axes.plot(rank[spread], values[spread], "o", color=PALETTE[0], label="eigenvalue")
    if not spread.all():
        label = "on a few nodes; not counted"
        axes.plot(rank[~spread], values[~spread], "o", color=GREY, mfc="white", label=label)
    if modules_at_gap and 1 < modules_at_gap <= len(modes.spread):
        label = f"gap after {modules_at_gap} modules"
        axes.axvline(modes.spread[modules_at_gap - 1] + 1.5, color=PALETTE[5], ls="--", label=label)
    axes.set(xlabel="rank", ylabel="eigenvalue", ylim=(-0.03, 1.03))
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1))
    figure.legend(loc="upper center", ncols=3)
    return figure
