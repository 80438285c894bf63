"""Figure 7: four partitions of the wheel switch."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from common.colours import INK, colour
from cyclemod import Modules, Network, score
from paper.figures import drawing
from paper.figures.drawing import Layout, label, link, typeset
from paper.figures.material import Material
from paper.wheel import PAPER_THRESHOLD, wheel_cycles, wheel_modules

#: The paper's wheel, and a p on either side of its switch points in case the config has none.
_N, _LOW_P, _HIGH_P = 10, 0.3, 0.7
_INNER, _RADIUS = 0.56, 0.075
_SPOKE = 1j * np.exp(1j * np.pi / _N)
_OUTER_RING = drawing.circle_layout("o", _N, 0, _SPOKE, clockwise=True)
_LAYOUT: Layout = _OUTER_RING | drawing.circle_layout("i", _N, 0, _INNER * _SPOKE, clockwise=True)
#: The direction of the cut S, midway between two spokes.
_CUT = np.exp(-1j * np.pi / _N)


def even_cut() -> pd.Series:
    """Return the sides of the cut S. Many cuts tie for the best Q; this one is a straight line."""
    return pd.Series({node: int((place / _CUT).imag < 0) for node, place in _LAYOUT.items()})


def _cores(modules: Modules) -> pd.Series:
    nodes = modules.to_frame()
    return nodes.loc[nodes["role"] != "transition", "module"]


def _draw_wheel(axes: Axes, network: Network, modules: pd.Series) -> None:
    """Nodes that `modules` leaves out are white."""
    curves = [link(_LAYOUT[x], _LAYOUT[y], _RADIUS) for x, y in drawing.edges_of(network)]
    drawing.draw_arrows(axes, curves, 0.075, width=0.8)
    numbers = zip(modules.index, pd.factorize(modules)[0], strict=True)
    drawing.draw_nodes(axes, _LAYOUT, _RADIUS, {node: [(colour(k), 1)] for node, k in numbers})
    for number, (a, side) in enumerate(((0, 1), (_N // 2, -1)), 1):
        label(axes, side * 0.74j, rf"$\beta_{number}$", 10)
        for k, outwards in ((a, -side), (a + 1, side)):
            label(axes, (_LAYOUT[f"o{k}"] + _LAYOUT[f"i{k}"]) / 2 + 0.1 * outwards, "$p$", 8)
        label(axes, side * (0.74 + 0.88j), "$1 - p$", 8)
        label(axes, side * (-0.2 + 0.3j), "$1 - p$", 8)
    drawing.frame(axes, -1.2 - 1.08j, 1.2 + 1.08j)


def _name_rings(axes: Axes) -> None:
    label(axes, 1.1 * np.exp(-0.1j * np.pi), r"$\alpha_o$", 10)
    label(axes, 0.39 * np.exp(0.1j * np.pi), r"$\alpha_i$", 10)


def partitions(material: Material) -> Figure:
    low = min((p for p in material.wheels.values() if p < 0.5), default=_LOW_P)
    high = max((p for p in material.wheels.values() if p > PAPER_THRESHOLD), default=_HIGH_P)
    cycles, cut = wheel_cycles(_N, high), even_cut()
    by_qbar = wheel_modules(_N, high, "Q̄-max, m = 2")
    panels = {
        f"(a) CMSM, $p$ = {high:g}": _cores(wheel_modules(_N, high, "CMSM")),
        f"(b) CMSM, $p$ = {low:g}": _cores(wheel_modules(_N, low, "CMSM")),
        f"(c) Q̄-max, m = 2, $p$ = {high:g}: Q̄ = {by_qbar.qbar:.3f}": _cores(by_qbar),
        f"(d) Q-max, m = 2, $p$ = {high:g}: $Q$ = {score(cycles, cut).q:.3f}": cut,
    }
    figure = Figure(figsize=(6, 6.1))
    grid = figure.subplots(2, 2).ravel()
    for axes, (title, modules) in zip(grid, panels.items(), strict=True):
        _draw_wheel(axes, cycles.network, modules)
        axes.set_title(typeset(title))
    for axes in grid[:-1]:
        _name_rings(axes)
    grid[-1].plot(*drawing.points([-1.2 * _CUT, 1.2 * _CUT]).T, "--", color=INK, lw=1.2)
    label(grid[-1], 1.15 * _CUT + 0.12j, "$S$", 11)
    return figure
