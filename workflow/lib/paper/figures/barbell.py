"""Figures 3 to 6: the barbell, its spectra, its two undirected graphs and its modules."""

from collections.abc import Hashable
from string import ascii_lowercase

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Rectangle

from common.arrays import Floats
from common.colours import GREY, INK, colour
from cyclemod import CommunicationGraph, Network, spectrum
from paper.examples import transition_matrix
from paper.figures import drawing
from paper.figures.drawing import RED, WIDTH, Layout, Pies, draw_arrows, draw_nodes, label, link
from paper.figures.material import Material

#: The rings have radius 1.
_CENTRES = {"l": -1.4, "r": 1.4}
#: Three shades for each ring are enough to tell any chain from both of its neighbours.
_SHADES = {"l": (colour(0), "#C4E3F5", "#002B47"), "r": (colour(1), "#FBEBC0", "#8A4B00")}
_BLOCK = "#C4E3F5"
#: Figure 4 (a) shows this many eigenvalues, and figure 5 (d) enlarges this many nodes of a ring.
_LEADING, _ENLARGED = 20, 3


def _layout(network: Network) -> Layout:
    n = len(network) // 2
    left = drawing.circle_layout("l", n, _CENTRES["l"], 1)
    return left | drawing.circle_layout("r", n, _CENTRES["r"], -1)


def _radius(network: Network) -> float:
    return min(3.2 / len(network), 0.1)


def _frame(axes: Axes) -> None:
    drawing.frame(axes, -2.52 - 1.12j, 2.52 + 1.12j)


def _draw_barbell(axes: Axes, network: Network, pies: Pies | None = None) -> None:
    layout, radius = _layout(network), _radius(network)
    rings = [(x, y) for x, y in drawing.edges_of(network) if {x, y} != {"l0", "r0"}]
    draw_arrows(axes, [link(layout[x], layout[y], radius) for x, y in rings], 1.25 * radius)
    ends = layout["l0"], layout["r0"]
    draw_arrows(axes, [link(*ends, radius, 0.3), link(*ends[::-1], radius, 0.3)], 0.08)
    draw_nodes(axes, layout, radius, pies)
    _frame(axes)


def wiring(material: Material) -> Figure:
    network, figure = material.cycles["barbell"].network, Figure(figsize=(WIDTH, 3.1))
    axes = figure.subplots()
    _draw_barbell(axes, network)
    for (side, centre), start in zip(_CENTRES.items(), (25, 205), strict=True):
        lap = drawing.arc(centre, 0.72, start, start + 310)
        draw_arrows(axes, [lap], 0.11, tint=colour(0), width=1.3)
        label(axes, centre + 0.12j, rf"$\alpha_{side}$", 13, colour(0))
        label(axes, centre - 0.15j, f"$n$ = {len(network) // 2} nodes")
        label(axes, 0.42 * centre, f"${side}_0$", 10)
    label(axes, 0, r"$\alpha_c$", 13, colour(0))
    epsilon = network.weights[network.index["l0"], network.index["r0"]]
    label(axes, 0.23j, rf"$\varepsilon$ = {epsilon:g}")
    label(axes, -0.23j, r"$\varepsilon$")
    return figure


def spectra(material: Material) -> Figure:
    cycles, figure = material.cycles["barbell"], Figure(figsize=(WIDTH, 3))
    left, right = figure.subplots(1, 2, width_ratios=[1.4, 1])
    right.add_patch(Circle((0, 0), 1, fill=False, ec=GREY, lw=0.5))
    of_walk = np.linalg.eigvals(transition_matrix(cycles.network))
    of_cycle_walk = spectrum(CommunicationGraph.of(cycles)).values
    for name, values, style in (
        ("$P$, the walk", of_walk, {"marker": "o", "color": RED, "mfc": "none", "mew": 0.8}),
        (
            r"$\mathcal{P}$, by cycles",
            of_cycle_walk,
            {"marker": "x", "color": colour(0), "mew": 1.2},
        ),
    ):
        largest = np.sort(values.real)[::-1][:_LEADING]
        left.plot(np.arange(len(largest)) + 1, largest, ls="", label=name, ms=5.5, **style)
        right.plot(values.real, values.imag, ls="", ms=4.5, **style)
    ticks = [-1, -0.5, 0, 0.5, 1]
    left.set(xlabel="rank", ylabel=r"Re $\lambda$", xticks=[1, 5, 10, 15, 20])
    right.set(xlabel=r"Re $\lambda$", ylabel=r"Im $\lambda$", xticks=ticks, yticks=ticks)
    right.set_aspect("equal")
    left.set_title(f"(a) The {min(_LEADING, len(of_walk))} largest real parts")
    right.set_title("(b) All eigenvalues")
    left.legend(loc="center", fontsize=9, frameon=True, fancybox=False)
    return figure


def _scientific(value: float) -> str:
    digits, exponent = f"{value:.1e}".split("e")
    return rf"${digits} \times 10^{{{int(exponent)}}}$"


def _draw_cycle_graph(axes: Axes, graph: CommunicationGraph) -> None:
    places: Layout = {r"$\alpha_l$": -2, r"$\alpha_c$": 0, r"$\alpha_r$": 2}
    bridge, ring = graph.lengths.argmin(), graph.lengths.argmax()
    weight = graph.cycle_graph()[bridge, ring]
    axes.plot([-2, 2], [0, 0], color=colour(0))
    draw_nodes(axes, places, 0.24)
    for name, place in places.items():
        label(axes, place, str(name), 10)
    for middle in (-1, 1):
        label(axes, middle + 0.17j, f"$W$ = {_scientific(weight)}", 7.5)
    drawing.frame(axes, -2.52 - 0.35j, 2.52 + 0.35j)


def _draw_communication_graph(axes: Axes, network: Network, links: pd.DataFrame) -> None:
    """Shade each ring as a block, since a line for each of its pairs would only make a pattern."""
    layout = _layout(network)
    for side, centre in _CENTRES.items():
        axes.add_patch(Circle((centre, 0), 1, fc=_BLOCK, lw=0))
        text = f"every pair:\n$I$ = {_scientific(links.loc[f'{side}1', f'{side}2'])}"
        label(axes, centre, text, 7.5)
    bridge = drawing.points([layout["l0"], layout["r0"]])
    axes.add_collection(LineCollection([bridge], colors=colour(0), lw=2))
    axes.plot([0, 0], [0.08, 0.8], color=GREY, lw=0.5)
    label(axes, 0.95j, f"$I$ = {_scientific(links.loc['l0', 'r0'])}", 7.5)
    draw_nodes(axes, layout, _radius(network))
    _frame(axes)


def _draw_matrix(axes: Axes, links: Floats) -> None:
    n = len(links) // 2
    shading = {"cmap": "Blues", "vmin": 0, "vmax": links.max(), "interpolation": "none"}
    image = axes.imshow(np.ma.masked_equal(links, 0), **shading)
    ticks = (n - 1) / 2, n + (n - 1) / 2
    axes.set_xticks(ticks, ["left ring", "right ring"])
    axes.set_yticks(ticks, ["left ring", "right ring"], rotation=90, va="center")
    axes.tick_params(length=0)
    axes.spines[:].set_visible(True)
    bar = axes.figure.colorbar(image, cax=axes.inset_axes((1.04, 0, 0.04, 1)), label="$I_{xy}$")
    bar.formatter.set_powerlimits((0, 0))  # type: ignore[attr-defined]
    bar.formatter.set_useMathText(True)  # type: ignore[attr-defined]
    bar.ax.yaxis.set_offset_position("left")
    if n <= 4 * _ENLARGED:
        return
    low, high = n - _ENLARGED - 0.5, n + _ENLARGED - 0.5
    inset = axes.inset_axes((0.63, 0.63, 0.3, 0.3))
    inset.imshow(np.ma.masked_equal(links, 0), **shading)
    inset.set(xlim=(low, high), ylim=(high, low))
    inset.set_xticks([n - 1, n], ["$l_0$", "$r_0$"], fontsize=7)
    inset.set_yticks([n - 1, n], ["$l_0$", "$r_0$"], fontsize=7)
    inset.tick_params(length=2, pad=1)
    inset.spines[:].set_visible(True)
    inset.set_title("the bridge", fontsize=7.5, pad=2)
    axes.add_patch(Rectangle((low, low), high - low, high - low, fill=False, ec=INK, lw=0.6))


def derived_graphs(material: Material) -> Figure:
    cycles, figure = material.cycles["barbell"], Figure(figsize=(WIDTH, 4.2))
    network, graph = cycles.network, CommunicationGraph.of(cycles)
    panels = figure.subplot_mosaic("ad;bd;cd", height_ratios=[3.2, 1, 3.2], width_ratios=[1.1, 1])
    links = pd.DataFrame(graph.matrix().toarray(), graph.nodes, graph.nodes)
    _draw_barbell(panels["a"], network)
    for place, name in ((_CENTRES["l"], "l"), (0, "c"), (_CENTRES["r"], "r")):
        label(panels["a"], place + 0.3j * (name == "c"), rf"$\alpha_{name}$", 10)
    _draw_cycle_graph(panels["b"], graph)
    _draw_communication_graph(panels["c"], network, links)
    # The ends of the bridge meet in the middle.
    n = len(network) // 2
    order = [f"l{k}" for k in reversed(range(n))] + [f"r{k}" for k in range(n)]
    _draw_matrix(panels["d"], links.loc[order, order].to_numpy())
    panels["a"].set_title("(a) The barbell $G$")
    panels["b"].set_title("(b) Cycle graph $H_G$")
    panels["c"].set_title("(c) Communication graph $K_G$")
    panels["d"].set_title("(d) The weights of $K_G$")
    return figure


def _modules_by_ring(affiliations: pd.DataFrame) -> dict[str, list[list[str]]]:
    """Return the nodes of each module, under the ring that holds most of them, in its order."""
    main = affiliations.loc[affiliations.groupby("node", sort=False)["affiliation"].idxmax()]
    rings: dict[str, list[list[str]]] = {side: [] for side in _CENTRES}
    for nodes in main.groupby("module", sort=False)["node"].agg(list):
        on_left = sum(node.startswith("l") for node in nodes)
        rings["l" if 2 * on_left >= len(nodes) else "r"].append(nodes)
    return rings


def _draw_partition(axes: Axes, network: Network, affiliations: pd.DataFrame) -> None:
    layout = _layout(network)
    pies: dict[Hashable, list[tuple[str, float]]] = {}
    for number, (side, modules) in enumerate(_modules_by_ring(affiliations).items(), 1):
        for k, nodes in enumerate(modules):
            meets_its_shade = k > 0 and k == len(modules) - 1 and k % 2 == 0
            pies |= {node: [(_SHADES[side][2 if meets_its_shade else k % 2], 1)] for node in nodes}
            letter = ascii_lowercase[k % 26] if len(modules) > 1 else ""
            middle = sum(layout[node] for node in nodes) / len(nodes) - _CENTRES[side]
            label(axes, _CENTRES[side] + 0.8 * middle, f"$C_{{{number}{letter}}}$", 11)
    _draw_barbell(axes, network, pies)


def partitions(material: Material) -> Figure:
    figure = Figure(figsize=(5.2, 5.1))
    for axes, letter, method in zip(figure.subplots(2), "ab", ("CMSM", "Q-max"), strict=True):
        affiliations = material.partition("barbell", method)
        _draw_partition(axes, material.cycles["barbell"].network, affiliations)
        axes.set_title(f"({letter}) {material.heading('barbell', method)}")
    return figure
