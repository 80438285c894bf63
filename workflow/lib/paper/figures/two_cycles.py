"""Figure 2: a lap of α counts although a whole lap of β interrupts it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from common.colours import INK, colour
from cyclemod import Network
from paper.figures import drawing
from paper.figures.drawing import WIDTH, Layout, draw_arrows, label, link
from paper.figures.material import Material
from paper.processes import cycle_of_each_step

#: One plain lap of α, and one that β interrupts.
TRAJECTORY = ("x2", "x3", "x4", "x1", "x2", "x3", "x4", "x1", "x5", "x1", "x2")
_LAYOUT: Layout = {"x1": 0, "x2": -1 + 1j, "x3": -2, "x4": -1 - 1j, "x5": 1.6}
#: The nodes from the bottom of panel (b) to its top.
_LEVELS = ("x2", "x3", "x4", "x1", "x5")
_RADIUS = 0.27
#: By the length of the cycle.
_TINTS = {4: colour(0), 2: colour(5)}


def _symbol(node: object) -> str:
    return f"$x_{str(node)[1:]}$"


def _draw_graph(axes: Axes, network: Network, cycles: list[tuple[int, ...]]) -> None:
    for cycle in cycles:
        places = np.array([_LAYOUT[name] for name in network.nodes[list(cycle)]])
        ends = zip(places, np.roll(places, -1), strict=True)
        curves = [link(start, end, _RADIUS, 0.25) for start, end in ends]
        draw_arrows(axes, curves, 0.2, tint=_TINTS[len(cycle)], width=1.4)
    drawing.draw_nodes(axes, _LAYOUT, _RADIUS)
    for node, place in _LAYOUT.items():
        label(axes, place, _symbol(node))
    label(axes, -1, r"$\alpha$", 12, _TINTS[4])
    label(axes, 0.8 + 0.55j, r"$\beta$", 12, _TINTS[2])
    drawing.frame(axes, -2.35 - 1.4j, 1.95 + 1.4j)


def _bracket(axes: Axes, start: float, end: float, height: float, text: str, tint: str) -> None:
    axes.plot([start, start, end, end], height - np.array([0.15, 0, 0, 0.15]), color=tint, lw=0.8)
    label(axes, complex((start + end) / 2, height + 0.15), text, 8, tint, va="baseline")


def interrupted_lap(material: Material) -> Figure:
    network, figure = material.cycles["two_cycles"].network, Figure(figsize=(WIDTH, 2.4))
    left, right = figure.subplots(1, 2, width_ratios=[1, 1.7])
    erased_by, cycles = cycle_of_each_step(np.array([network.index[x] for x in TRAJECTORY]))
    _draw_graph(left, network, cycles)
    levels = [_LEVELS.index(node) for node in TRAJECTORY]
    for step, cycle in enumerate(erased_by):
        tint = _TINTS[len(cycles[cycle])]
        right.plot([step, step + 1], levels[step : step + 2], color=tint, lw=1.8)
    right.plot(levels, "o", color=INK, ms=3.5)
    _bracket(right, 0, 3.95, 5.5, r"a lap of $\alpha$", _TINTS[4])
    _bracket(right, 4.05, 10, 5.5, r"a lap of $\alpha$, interrupted and then closed", _TINTS[4])
    _bracket(right, 7, 9, 4.5, r"a lap of $\beta$", _TINTS[2])
    right.set(xlabel="step $t$", ylabel="$X_t$", xticks=range(len(levels)), ylim=(-0.4, 6.3))
    right.set_yticks(range(len(_LEVELS)), map(_symbol, _LEVELS))
    right.spines["left"].set_bounds(-0.4, len(_LEVELS) - 1)
    left.set_anchor("N")
    left.set_title("(a) Two cycles")
    right.set_title("(b) One trajectory")
    return figure
