"""Figure 1: a dense group that the flow only passes through."""

from collections.abc import Hashable
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Circle
from scipy.sparse.csgraph import breadth_first_order

from common.colours import INK
from cyclemod import Network
from paper.figures import drawing
from paper.figures.drawing import WIDTH, Layout, Pies, circle_layout, draw_arrows, label, link
from paper.figures.material import Material, pies

_CENTRES = {"a": -1.15 + 0j, "b": 1.15 + 0j, "c": 1.95j}
_NAMES = {"$C_1$": -1.15 - 1.08j, "$C_2$": 1.15 - 1.08j, "$C_3$": 1.05 + 2.6j}
_DASHES = (0, (2, 1))


def _layout(size: int) -> Layout:
    a = circle_layout("a", size, _CENTRES["a"], 0.62 * np.exp(0.9j))
    b = circle_layout("b", size, _CENTRES["b"], -0.62 * np.exp(-0.9j), clockwise=True)
    c = circle_layout("c", size, _CENTRES["c"], -0.62j * np.exp(-1j * np.pi / size), clockwise=True)
    return a | b | c


def _shortest_path(network: Network, start: Hashable, end: Hashable) -> list[Hashable]:
    before = breadth_first_order(network.weights, network.index[start])[1]
    path = [network.index[end]]
    while before[path[-1]] >= 0:
        path.append(before[path[-1]])
    return list(network.nodes[path[::-1]])


def _draw_panel(axes: Axes, network: Network, colours: Pies) -> None:
    size = len(network) // 3
    layout, radius = _layout(size), min(0.15, 0.9 / size)
    a, b = "c0", f"c{size - 1}"
    curves = {(x, y): link(layout[x], layout[y], radius) for x, y in drawing.edges_of(network)}
    there = [curves.pop((a, b))]
    back = [curves.pop(edge) for edge in pairwise(_shortest_path(network, b, a))]
    for centre in _CENTRES.values():
        axes.add_patch(Circle(drawing.point(centre), 0.85, fc="#F0F0F0", lw=0, zorder=0))
    draw_arrows(axes, curves.values(), 0.11, tint="#909090", width=0.5)
    draw_arrows(axes, there, 0.18, tint=INK, width=1.5)
    draw_arrows(axes, back, 0.18, tint=INK, width=1.3, dashes=_DASHES)
    drawing.draw_nodes(axes, layout, radius, colours)
    label(axes, layout[a] + 0.13 - 0.31j, "$A$")
    label(axes, layout[b] - 0.13 - 0.31j, "$B$")
    for name, place in _NAMES.items():
        label(axes, place, name, 10)
    drawing.frame(axes, -2.05 - 1.3j, 2.05 + 2.85j)


def partitions(material: Material) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.05))
    left, right = figure.subfigures(1, 2, squeeze=False, width_ratios=[1, 2])[0]
    left.suptitle("(a) By the flow on edges", fontsize=9, fontweight="bold")
    right.suptitle("(b) By the cycles", fontsize=9, fontweight="bold")
    panels = [left.subplots(), *right.subplots(1, 2)]
    for axes, method in zip(panels, ("Q-max", "CMSM", "Q̄-max"), strict=True):
        colours = pies(material.partition("false_module", method))
        _draw_panel(axes, material.cycles["false_module"].network, colours)
        label(axes, 3.05j, material.heading("false_module", method), 8, va="baseline")
    handles = [
        Line2D([], [], color=INK, lw=1.5, label="the edge from $A$ to $B$"),
        Line2D([], [], color=INK, ls=_DASHES, label="a shortest way back"),
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=2)
    return figure
