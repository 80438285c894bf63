"""Figures 1 to 7 of the paper."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.plots.style import GREY, INK, colour, styled
from cyclemod.walk.steady import transition_matrix
from paper.examples import trajectory
from paper.figures import drawing
from paper.figures.drawing import WIDTH, draw_arrow, draw_network, draw_nodes, label, point
from paper.processes import cycle_of_each_step

_THREE = ("CMSM", "Q̄-max", "Q-max")


@dataclass(frozen=True)
class Material:
    """Exact cycles and partitions, by the name of the graph."""

    cycles: Mapping[str, Cycles]
    affiliations: pd.DataFrame
    answers: pd.DataFrame
    #: The wheels of figure 7, each with its p.
    wheels: Mapping[str, float]

    def partition(self, graph: str, method: str) -> pd.DataFrame:
        return self.affiliations.query("graph == @graph and method == @method")

    def heading(self, graph: str, method: str) -> str:
        row = self.answers.set_index(["graph", "method"]).loc[graph, method]
        value = f"Q = {row['q']:.3f}" if method.startswith("Q-") else f"Q̄ = {row['qbar']:.3f}"
        return f"{row['modules']} modules" + ("" if method == "CMSM" else f", {value}")


def _ring_node_radius(cycles: Cycles) -> float:
    return min(2.7 / len(cycles.network), 0.12)


def false_module(material: Material) -> Figure:
    network = material.cycles["false_module"].network
    layout, figure = drawing.false_module_layout(network), Figure(figsize=(WIDTH, 2.7))
    names = {-1.15 - 0.95j: "$C_1$", 1.15 - 0.95j: "$C_2$", 1.25 + 2.3j: "$C_3$"}
    for axes, letter, method in zip(figure.subplots(1, 3), "abc", reversed(_THREE), strict=True):
        parts = material.partition("false_module", method)
        draw_network(axes, network, layout, 0.14, parts, bend=0)
        axes.set_title(f"({letter}) {method}\n{material.heading('false_module', method)}")
        for place, name in names.items():
            label(axes, place, name)
        axes.set_ylim(bottom=-1.2)
    return figure


def two_cycles(material: Material) -> Figure:
    network, figure = material.cycles["two_cycles"].network, Figure(figsize=(WIDTH, 2.1))
    left, right = figure.subplots(1, 2, width_ratios=[1, 1.7])
    layout: drawing.Layout = {"x1": 0, "x2": -1 + 1j, "x3": -2, "x4": -1 - 1j, "x5": 1.6}
    path = trajectory(network, 30, 1)
    xi, erased = cycle_of_each_step(path)
    tints = [colour(int(len(cycle) == 2)) for cycle in erased] + [GREY]
    for cycle, tint in zip(erased, tints, strict=False):
        places = [layout[name] for name in network.nodes[list(cycle)]]
        for start, end in zip(places, places[1:] + places[:1], strict=True):
            draw_arrow(left, start, end, 0.26, bend=0.25, head=10, tint=tint, width=1.3)
    draw_nodes(left, layout, 0.26)
    names = [f"$x_{name[1]}$" for name in network.nodes]
    for node, name in zip(network.nodes, names, strict=True):
        label(left, layout[node], name)
    label(left, -1, r"$\alpha$", 11, colour(0))
    label(left, 0.8 + 0.5j, r"$\beta$", 11, colour(1))
    drawing.frame(left, layout, 0.4)
    for step, cycle_number in enumerate(xi):
        right.plot([step, step + 1], path[step : step + 2], color=tints[cycle_number], lw=1.8)
    right.plot(path, "o", color=INK, ms=2.5)
    right.set(xlabel="step $t$", ylabel="$X_t$", yticks=range(len(names)), yticklabels=names)
    left.set_title("(a) two cycles")
    right.set_title("(b) each step in the colour of its cycle")
    return figure


def _draw_barbell(
    axes: Axes, cycles: Cycles, head: float, parts: pd.DataFrame | None = None
) -> None:
    layout = drawing.barbell_layout(cycles.network)
    draw_network(axes, cycles.network, layout, _ring_node_radius(cycles), parts, head=head)


def barbell(material: Material) -> Figure:
    figure = Figure(figsize=(WIDTH, 3.1))
    axes = figure.subplots()
    _draw_barbell(axes, material.cycles["barbell"], 7)
    cycles = {-1.3: r"$\alpha_l$", 1.3: r"$\alpha_r$", 0: r"$\alpha_c$"}
    bridge = {-0.45: "$l_0$", 0.45: "$r_0$", 0.18j: r"$\varepsilon$", -0.18j: r"$\varepsilon$"}
    for place, name in (cycles | bridge).items():
        label(axes, place, name, 11)
    return figure


def spectra(material: Material) -> Figure:
    cycles, figure = material.cycles["barbell"], Figure(figsize=(WIDTH, 3))
    left, right = figure.subplots(1, 2, width_ratios=[1.4, 1])
    of_p = np.linalg.eigvals(transition_matrix(cycles.network.weights).toarray())
    circle = np.exp(1j * np.linspace(0, 2 * np.pi, 200))
    right.plot(circle.real, circle.imag, color=GREY, lw=0.5)
    of_cycle_walk = spectrum(CommunicationGraph.of(cycles)).values
    for name, values, marker, tint, size in (
        ("$P$", of_p, "o", colour(0), 3),
        (r"$\mathcal{P}$", of_cycle_walk, "x", colour(5), 6),
    ):
        largest = np.sort(values.real)[::-1][:20]
        left.plot(np.arange(len(largest)) + 1, largest, marker, color=tint, label=name, ms=5)
        right.plot(values.real, values.imag, marker, color=tint, ms=size)
    left.set(xlabel="rank", ylabel="real part", xticks=[1, 5, 10, 15, 20])
    right.set(xlabel="real part", ylabel="imaginary part", aspect="equal")
    left.set_title("(a) the 20 largest real parts")
    right.set_title("(b) all eigenvalues")
    left.legend(loc="center left")
    return figure


def derived_graphs(material: Material) -> Figure:
    cycles, figure = material.cycles["barbell"], Figure(figsize=(WIDTH, 3.3))
    left, right, below = figure.subplot_mosaic("ab;cc", height_ratios=[2, 1]).values()
    graph, layout = CommunicationGraph.of(cycles), drawing.barbell_layout(cycles.network)
    _draw_barbell(left, cycles, 4)

    links, at = graph.factored.dense, cycles.network.index
    pairs = [(x, y) for x, y in combinations(range(len(graph)), 2) if links[x, y]]
    lines = [[point(layout[graph.nodes[end]]) for end in pair] for pair in pairs]
    widths = [0.12 * links[pair] / links[at["l1"], at["l2"]] for pair in pairs]
    right.add_collection(LineCollection(lines, linewidths=np.minimum(widths, 2), colors=colour(0)))
    draw_nodes(right, layout, _ring_node_radius(cycles))
    drawing.frame(right, layout, 2.5 * _ring_node_radius(cycles))
    label(right, 0.75j, f"{links[at['l0'], at['r0']]:.2g}", 8)
    right.plot([0, 0], [0.05, 0.62], color=GREY, lw=0.5)

    places: drawing.Layout = {r"$\alpha_l$": -3, r"$\alpha_c$": 0, r"$\alpha_r$": 3}
    weight = graph.cycle_graph()[graph.lengths.argmin(), graph.lengths.argmax()]
    below.plot([-3, 3], [0, 0], color=colour(0))
    draw_nodes(below, places, 0.3)
    for name, place in places.items():
        label(below, place, str(name), 10)
    for middle in (-1.5, 1.5):
        label(below, middle + 0.2j, f"$W$ = {weight:.2g}", 8)
    drawing.frame(below, places, 0.4)
    in_ring = f"$I$ = {links[at['l1'], at['l2']]:.2g} in a ring"
    left.set_title("(a) the barbell $G$")
    right.set_title(f"(b) communication graph $K_G$; {in_ring}")
    below.set_title("(c) cycle graph $H_G$")
    return figure


def barbell_partitions(material: Material) -> Figure:
    figure = Figure(figsize=(4.4, 6.3))
    for axes, letter, method in zip(figure.subplots(3, 1), "abc", _THREE, strict=True):
        _draw_barbell(axes, material.cycles["barbell"], 4.5, material.partition("barbell", method))
        axes.set_title(f"({letter}) {method}: {material.heading('barbell', method)}")
    return figure


def wheel_partitions(material: Material) -> Figure:
    methods = ("CMSM", "Q̄-max", "Q̄-max, m = 2", "Q-max", "Q-max, m = 2")
    figure = Figure(figsize=(WIDTH, 4.9 * len(material.wheels)))
    rows = figure.subplots(2 * len(material.wheels), 3).reshape(-1, 6)
    for (first, *others), (graph, p) in zip(rows, material.wheels.items(), strict=True):
        network = material.cycles[graph].network
        layout, radius = drawing.wheel_layout(network), 1.5 / len(network)
        draw_network(first, network, layout, radius)
        first.set_title(f"The wheel switch\n$p$ = {p:g}", fontweight="bold")
        label(first, 0.75j, r"$\beta_1$", 8)
        label(first, -0.75j, r"$\beta_2$", 8)
        for axes, method in zip(others, methods, strict=True):
            draw_network(axes, network, layout, radius, material.partition(graph, method))
            axes.set_title(f"{method}\n{material.heading(graph, method)}")
    return figure


_FIGURES: dict[str, Callable[[Material], Figure]] = {
    "figure1": false_module,
    "figure2": two_cycles,
    "figure3": barbell,
    "figure4": spectra,
    "figure5": derived_graphs,
    "figure6": barbell_partitions,
    "figure7": wheel_partitions,
}


@styled()
def draw(name: str, material: Material) -> Figure:
    return _FIGURES[name](material)
