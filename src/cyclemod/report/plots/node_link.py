"""Nodes and edges: on the user's coordinates, or else each module's nodes around its place."""

from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.path import Path

from cyclemod._utils.arrays import (
    Floats,
    Ints,
    Sparse,
    look_up,
    rows_of,
    significant,
    without_diagonal,
)
from cyclemod._utils.words import percent
from cyclemod.report.labels import told_apart
from cyclemod.report.plots.atlas import CORNER, FONT, LINE, Atlas
from cyclemod.report.plots.canvas import Canvas, Key, heading, points_of
from cyclemod.report.plots.geometry import by_distances, evened, facing, to_frame
from cyclemod.report.plots.style import GREY
from cyclemod.report.view import View

#: More nodes or edges would only cover each other. Fewer nodes fit without coordinates.
_MOST_PLACED, _MOST_ARRANGED, _MOST_IN_MODULE, _MOST_EDGES = 5000, 1000, 200, 2500
#: Up to so many edges have heads, and up to so many nodes all have their name.
_MOST_ARROWS, _ALL_NAMED = 300, 60
#: Otherwise so many of the busiest nodes and of the bridges are named, where there is room.
_NAMED = 12
#: Edges fall into so many classes of weight, each of which is one shape.
_CLASSES = 4
_WIDEST, _LONGEST_NAME = 0.16, 20


def _territories(atlas: Atlas) -> Floats:
    """Return how far each disc of the map can grow until it meets another, or the frame."""
    chart = atlas.chart(atlas.analysis.view)
    places, radii = chart.places, chart.radii
    to_others = abs(places[:, None] - places) * radii[:, None] / (radii[:, None] + radii)
    np.fill_diagonal(to_others, np.inf)
    to_edge = np.minimum(to_frame(places, CORNER), places.imag - 2 * LINE * FONT)
    grown = np.minimum.reduce([0.85 * to_others.min(axis=1), to_edge - 1, 2.2 * radii])
    return np.maximum(grown, 0.8 * radii)


def places_of(atlas: Atlas) -> Floats:
    """Return each node's place, or NaN."""
    return _arranged(atlas) if atlas.node_places is None else atlas.node_places


def _arranged(atlas: Atlas) -> Floats:
    """Lay out the busiest nodes of each main module by their distances, facing their neighbours."""
    main = atlas.analysis.view
    chart, edges = atlas.chart(main), without_diagonal(main.traffic.edges)
    links, homes = edges + edges.T, np.full(main.count, np.nan, complex)
    homes[chart.modules] = chart.places
    of_nodes, places = (
        look_up(homes, main.labels, np.nan),
        np.full(len(main.labels), np.nan, complex),
    )
    sizes, territories = main.sizes[chart.modules], _territories(atlas)
    quotas = np.ceil(_MOST_ARRANGED * territories**2 / (territories**2).sum()).astype(int)
    quotas = np.minimum(sizes if sizes.sum() <= _MOST_ARRANGED else quotas, _MOST_IN_MODULE)
    for module, quota, centre, radius in zip(
        chart.modules, quotas, chart.places, territories, strict=True
    ):
        nodes = main.members(module)[:quota]
        is_linked = links[nodes][:, nodes].toarray() > 0
        degrees = is_linked.sum(axis=1)  # Hubs need room between them.
        positions = by_distances(is_linked * np.sqrt(np.minimum.outer(degrees, degrees)))
        positions = facing(positions, links[nodes] @ np.nan_to_num(of_nodes - centre))
        places[nodes] = centre + radius * evened(positions)
    return places


def _heaviest_edges(edges: Sparse, nodes: Ints) -> tuple[Ints, Floats]:
    """Return the ends, as positions in `nodes`, and the weights. Ties are taken evenly."""
    among = without_diagonal(edges[nodes][:, nodes])
    shuffled = np.random.default_rng(0).permutation(among.nnz)
    kept = shuffled[np.argsort(-significant(among.data[shuffled]), kind="stable")[:_MOST_EDGES]]
    return np.array([rows_of(among)[kept], among.indices[kept]]), among.data[kept]


def _draw_lines(canvas: Canvas, ends: Floats, strengths: Floats, colours: Ints) -> None:
    lines = points_of(ends.T)
    classes = np.ceil(_CLASSES * strengths).clip(1) / _CLASSES
    paths, shades, widths = [], [], []
    for strength, colour in sorted(set(zip(classes.tolist(), colours.tolist(), strict=True))):
        drawn = lines[(classes == strength) & (colours == colour)]
        codes = np.tile([Path.MOVETO, Path.LINETO], len(drawn))
        paths.append(Path(drawn.reshape(-1, 2), codes))
        weight = strength if np.ptp(classes) else 0.3
        shades.append(to_rgba(colour, 0.18 + 0.4 * weight))
        widths.append(_WIDEST * (0.13 + 0.87 * weight**2) * canvas.scale)
    shapes = PathCollection(paths, fc="none", edgecolors=shades, linewidths=widths, zorder=1)
    canvas.axes.add_collection(shapes, autolim=False)


class _Drawing(NamedTuple):
    nodes: Ints
    radii: Floats
    colours: Ints
    #: The edges: their ends as positions in `nodes`, their shares and their colours.
    ends: Ints
    weights: Floats
    shades: Ints

    @classmethod
    def of(cls, atlas: Atlas, view: View, places: Floats) -> "_Drawing":
        traffic, is_framed = view.traffic, to_frame(places, CORNER) >= 0
        nodes = traffic.busiest[is_framed[traffic.busiest]][:_MOST_PLACED]
        ends, weights = _heaviest_edges(traffic.edges, nodes)
        colours = np.array([*atlas.colours(view), GREY])[view.labels[nodes]]
        shares = traffic.nodes[nodes] / traffic.nodes[nodes].max(initial=1e-300)
        largest = np.clip(7 / np.sqrt(shares.sum() + 1e-9), 0.3, 1.1)
        source, target = view.labels[nodes][ends]
        shades = np.where(source == target, colours[ends[0]], "#707070")
        return cls(
            nodes, np.maximum(largest * np.sqrt(shares), 0.2), colours, ends, weights, shades
        )

    @property
    def strengths(self) -> Floats:
        return np.asarray(np.sqrt(self.weights / self.weights.max(initial=1e-300)))

    def draw_dots(self, canvas: Canvas, places: Floats, alpha: float = 1) -> None:
        areas = (2 * self.radii * canvas.scale) ** 2
        look: Any = {"lw": 0.04 * canvas.scale, "ec": "white"}
        x, y = points_of(places[self.nodes][::-1]).T
        canvas.axes.scatter(x, y, areas[::-1], self.colours[::-1], alpha=alpha, zorder=2, **look)


def _caption(view: View, drawing: _Drawing) -> list[str]:
    network, nodes, edges = view.traffic.network, len(drawing.nodes), len(drawing.weights)
    total = without_diagonal(view.traffic.edges).nnz
    parts = [
        f"{nodes:,} of {len(network):,} nodes" * (nodes < len(network)),
        f"{edges:,} of {total:,} edges" * (edges < total),
    ]
    shown = f"Drawn are {' and '.join(filter(None, parts))}, the heaviest first." * any(parts)
    heads = " Their direction is not shown." * (edges > _MOST_ARROWS)
    return [
        f"Sizes show shares of the {view.traffic.of}. Edges between modules are grey.{heads}",
        shown,
    ]


def _keys(view: View, drawing: _Drawing) -> list[Key]:
    busiest = view.traffic.nodes[drawing.nodes[0]]
    keys = [Key(f"{percent(busiest)}, the busiest node", radius=drawing.radii[0])]
    if len(drawing.weights) and np.ptp(drawing.weights):
        keys.append(Key(f"{percent(drawing.weights.max())}, the heaviest edge", _WIDEST))
    return keys


def draw_backdrop(canvas: Canvas, atlas: Atlas, view: View, places: Floats) -> None:
    """Draw the network faintly, so that something can stand out on it."""
    drawing = _Drawing.of(atlas, view, places)
    if len(drawing.weights):
        pale = np.full(len(drawing.weights), "#c8c8c8")
        _draw_lines(canvas, places[drawing.nodes][drawing.ends], drawing.strengths, pale)
    drawing.draw_dots(canvas, places, alpha=0.45)


def draw_node_link(axes: Axes, atlas: Atlas, view: View) -> None:
    places = places_of(atlas)
    drawing = _Drawing.of(atlas, view, places)
    canvas = Canvas.on(axes, CORNER, heading(view), _caption(view, drawing), _keys(view, drawing))
    drawn, ends = places[drawing.nodes], drawing.ends
    if len(drawing.weights) <= _MOST_ARROWS:
        widths, shades = (
            _WIDEST * (0.25 + 0.75 * drawing.strengths),
            to_rgba_array(drawing.shades, 0.7),
        )
        canvas.arrows(drawn, drawing.radii, ends, widths, shades, zorder=1)
    else:
        _draw_lines(canvas, drawn[ends], drawing.strengths, drawing.shades)
    drawing.draw_dots(canvas, places)
    canvas.inked = np.append(canvas.inked, np.repeat(drawn, 3))
    _write_names(canvas, atlas, view, drawing, drawn)


def _write_names(
    canvas: Canvas, atlas: Atlas, view: View, drawing: _Drawing, drawn: Floats
) -> None:
    """Where all nodes are named they come first, and else the modules do."""
    nodes, radii, chart = drawing.nodes, drawing.radii, atlas.chart(view)
    named = np.arange(len(nodes))
    if len(nodes) > _ALL_NAMED:
        bridges = np.nan_to_num(atlas.analysis.bridges[nodes])
        leading = np.argsort(-bridges, kind="stable")[: min(_NAMED, np.count_nonzero(bridges))]
        named = np.union1d(np.flatnonzero(radii > np.median(radii))[:_NAMED], leading)
    names = told_apart(view.node_names(nodes[named]), _LONGEST_NAME)
    of_nodes = [
        ([name], drawn[k], radii[k], "normal") for k, name in zip(named, names, strict=True)
    ]
    of_modules = []
    for module, lines in zip(chart.modules, chart.lines, strict=True):
        if len(points := points_of(drawn[view.labels[nodes] == module])):
            # Among the user's coordinates a few far nodes would draw the name away.
            trimmed = 0 if atlas.node_places is None else 0.1
            low, high = np.quantile(points, [trimmed, 1 - trimmed], axis=0) @ [1, 1j]
            reach = (
                (high - low).imag / 2 + radii.max() + 2 * canvas.font * (len(named) == len(nodes))
            )
            of_modules.append(
                ([f"{module}: {lines[0]}", *lines[1:]], (low + high) / 2, reach, "italic")
            )
    labels = of_nodes + of_modules if len(nodes) <= _ALL_NAMED else of_modules + of_nodes
    for lines, place, radius, style in labels:
        canvas.write_beside(lines, place, radius, below=style == "italic", style=style)
