"""Nodes and edges: on the user's coordinates, or else each module's nodes around its place."""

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
from cyclemod.report.plots.atlas import CORNER, FONT, LINE, Atlas
from cyclemod.report.plots.canvas import Canvas, heading, points_of
from cyclemod.report.plots.geometry import by_distances, evened, facing
from cyclemod.report.plots.style import GREY, shortened
from cyclemod.report.view import View

#: More nodes or edges would only cover each other. Fewer nodes fit without coordinates.
_MOST_PLACED, _MOST_ARRANGED, _MOST_IN_MODULE, _MOST_EDGES = 5000, 1000, 200, 2500
#: Up to so many edges have heads, and up to so many nodes all have their name.
_MOST_ARROWS, _ALL_NAMED = 300, 60
#: Otherwise so many of the busiest nodes and of the bridges are named, where there is room.
_NAMED = 12
#: Edges fall into so many classes of weight, each of which is one shape.
_CLASSES = 4


def _territories(atlas: Atlas) -> Floats:
    """Return how far each disc of the map can grow until it meets another, or the frame."""
    chart = atlas.chart(atlas.analysis.view)
    places, radii, rest = chart.places, chart.radii, CORNER - chart.places
    to_others = abs(places[:, None] - places) * radii[:, None] / (radii[:, None] + radii)
    np.fill_diagonal(to_others, np.inf)
    to_frame = np.minimum.reduce([places.real, places.imag - 2 * LINE * FONT, rest.real, rest.imag])
    grown = np.minimum.reduce([0.85 * to_others.min(axis=1), to_frame - 1, 2.2 * radii])
    return np.maximum(grown, 0.8 * radii)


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
        widths.append((0.02 + 0.13 * weight**2) * canvas.scale)
    shapes = PathCollection(paths, fc="none", edgecolors=shades, linewidths=widths, zorder=1)
    canvas.axes.add_collection(shapes, autolim=False)


def _caption(view: View, nodes: int, edges: int) -> list[str]:
    network = view.traffic.network
    parts = [
        f"{nodes:,} leading nodes of {len(network):,}" * (nodes < len(network)),
        f"the {edges:,} heaviest edges" * (edges == _MOST_EDGES),
    ]
    shown = f"Drawn are {' and '.join(filter(None, parts))}." * any(parts)
    sizes = f"Dots grow with the {view.traffic.of}. Edges between modules are grey."
    return [sizes, shown]


def draw_node_link(axes: Axes, atlas: Atlas, view: View) -> None:
    traffic, given = view.traffic, atlas.node_places
    places = _arranged(atlas) if given is None else given
    nodes = traffic.busiest[~np.isnan(places[traffic.busiest])][:_MOST_PLACED]
    ends, weights = _heaviest_edges(traffic.edges, nodes)
    canvas = Canvas.on(axes, CORNER, heading(view), _caption(view, len(nodes), len(weights)))
    colours = np.array([*atlas.colours(view), GREY])[view.labels[nodes]]
    shares = traffic.nodes[nodes] / max(traffic.nodes[nodes].max(), 1e-300)
    largest = np.clip(7 / np.sqrt(shares.sum() + 1e-9), 0.3, 1.1)
    radii = np.maximum(largest * np.sqrt(shares), 0.2)
    source, target = view.labels[nodes][ends]
    shades = np.where(source == target, colours[ends[0]], "#707070")
    strengths = np.sqrt(weights / weights.max(initial=1e-300))
    if len(weights) <= _MOST_ARROWS:
        widths = 0.04 + 0.12 * strengths
        canvas.arrows(places[nodes][ends], radii[ends] + 0.1, widths, to_rgba_array(shades, 0.7))
    else:
        _draw_lines(canvas, places[nodes][ends], strengths, shades)
    areas = (2 * radii * canvas.scale) ** 2
    x, y = points_of(places[nodes][::-1]).T
    axes.scatter(x, y, areas[::-1], colours[::-1], lw=0.04 * canvas.scale, ec="white", zorder=2)
    _write_names(canvas, atlas, view, nodes, places, radii)


def _write_names(
    canvas: Canvas, atlas: Atlas, view: View, nodes: Ints, places: Floats, radii: Floats
) -> None:
    chart, labels = atlas.chart(view), view.labels[nodes]
    for module, lines in zip(chart.modules, chart.lines, strict=True):
        if len(points := places[nodes[labels == module]]):
            # Among the user's coordinates a few far nodes would draw the name away.
            low = np.quantile(points.imag, 0 if atlas.node_places is None else 0.05)
            lines = [f"{module}: {lines[0]}", *lines[1:]]
            centre = canvas.under(
                lines, complex(np.quantile(points.real, [0.1, 0.9]).mean(), low), radii.max()
            )
            if not canvas.write(lines, centre, backed=True, style="italic"):
                canvas.write([str(module)], centre + 1j * canvas.font, backed=True, style="italic")
    named = np.arange(len(nodes))
    if len(nodes) > _ALL_NAMED:
        bridges = np.nan_to_num(atlas.analysis.bridges[nodes])
        leading = np.argsort(-bridges, kind="stable")[: min(_NAMED, np.count_nonzero(bridges))]
        busiest = np.flatnonzero(radii > np.median(radii))[:_NAMED]
        named = np.union1d(busiest, leading)
    for node, name in zip(named, view.node_names(nodes[named]), strict=True):
        above = places[nodes[node]] + 1j * (radii[node] + 0.65 * canvas.font)
        canvas.write([shortened(name, 16)], above, backed=True)
