"""One cycle or round trip, on the network."""

from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.words import counted
from cyclemod.errors import InputError
from cyclemod.io.names import positions_among
from cyclemod.report.analysis import Analysis
from cyclemod.report.labels import told_apart
from cyclemod.report.plots.atlas import CORNER, Atlas
from cyclemod.report.plots.canvas import Canvas, points_of
from cyclemod.report.plots.geometry import pushed_apart, sunflower
from cyclemod.report.plots.node_link import draw_backdrop, places_of
from cyclemod.report.plots.style import GREY, TRACED
from cyclemod.report.showcase import showcase
from cyclemod.report.summary import summary_of
from cyclemod.report.tables import tables_of
from cyclemod.report.view import View

#: A small cycle is enlarged until it spans this share of the picture, but at most so many times.
_SPAN, _MOST_ZOOM = 0.55, 200
#: Up to so many nodes, each has a large dot and a name.
_FEW = 60
#: A longer cycle is hard to follow, so it is drawn only if it is asked for or none is shorter.
_READABLE = 12
_LONGEST_NAME = 28


class Route(NamedTuple):
    title: str
    nodes: Ints
    #: What the caption says of it.
    facts: str = ""
    #: For a round trip, when each node was left.
    times: Sequence[Any] = ()


def _row(table: pd.DataFrame, name: str, number: Any) -> Any:
    if not (isinstance(number, Integral) and 0 <= int(number) < len(table)):
        rows = f"from 0 to {len(table) - 1}" if len(table) else "and it has none"
        raise InputError(f"{name} must be the number of a row of its table, {rows}; got {number!r}")
    return table.iloc[int(number)]


def _positions(analysis: Analysis, names: Sequence[Hashable]) -> Ints:
    network = analysis.network
    nodes = np.array(positions_among(network.labels, names))
    if (nodes < 0).any():
        raise InputError(f"the network has no node {names[int(nodes.argmin())]!r}")
    return nodes


def trip_route(analysis: Analysis, number: Any) -> Route:
    if (table := tables_of(analysis).get("round_trips")) is None:
        raise InputError("this result is not of events, so it has no round trips; pass a cycle")
    row = _row(table, "trip", number)
    facts = f"It carries {row['weight']:.4g}. Each node has the time at which it was left."
    return Route("A round trip", _positions(analysis, row["nodes"]), facts, row["times"])


def cycle_route(analysis: Analysis, cycle: Any) -> Route:
    """Take a row of cycles.csv, or the nodes in their order."""
    if isinstance(cycle, Integral | str | float):
        row = _row(tables_of(analysis)["cycles"], "cycle", cycle)
        if not row.get("closed", True):
            raise InputError(f"row {cycle} is a one-way path, and no cycle")
        return Route(
            "A cycle", _positions(analysis, row["nodes"]), _weight(analysis, row["weight"])
        )
    names = list(cycle)
    if not names:
        raise InputError("cycle must have a node")
    names = names[:-1] if len(names) > 1 and names[0] == names[-1] else names
    nodes = _positions(analysis, names)
    if not (has_edge := analysis.network.weights[nodes, np.roll(nodes, -1)] > 0).all():
        step = int(has_edge.argmin())
        raise InputError(f"no edge goes from {names[step]!r} to {names[(step + 1) % len(names)]!r}")
    return Route("A cycle", nodes)


def _weight(analysis: Analysis, weight: float) -> str:
    return f"Its weight is {weight:.3g}, {summary_of(analysis)['unit']}."


def leading_route(analysis: Analysis) -> Route:
    """Return the heaviest round trip, if possible of three nodes, or the best short cycle."""
    trips, cycles = tables_of(analysis).get("round_trips"), analysis.cycles
    if trips is not None and len(trips):
        return trip_route(analysis, int((trips["nodes"].map(len) > 2).argmax()))
    best = showcase(cycles)
    if not len(best := best[np.argsort(cycles.lengths[best] > _READABLE, kind="stable")][:1]):
        return Route("No cycle was seen often enough to show", np.empty(0, np.int64))
    weight = float((cycles.weights[best] * cycles.units(best))[0])
    nodes = _positions(analysis, cycles.path(best[0]))
    return Route("A heavy cycle", nodes, _weight(analysis, weight))


def _in_rings(atlas: Atlas, nodes: Ints) -> Floats:
    """Return the places of all nodes. Each module's part of the route goes round its middle."""
    places, homes = places_of(atlas), atlas.analysis.view.labels[nodes]
    chart = atlas.chart(atlas.analysis.view)
    middles = dict(zip(chart.modules.tolist(), chart.places, strict=True))
    groups = [nodes[homes == home] for home in pd.unique(homes)]
    spare = CORNER / 2 + 20 * sunflower(len(groups))
    centres = np.array(
        [middles.get(k, free) for k, free in zip(pd.unique(homes), spare, strict=True)]
    )
    radii = np.array([min(5 + 0.8 * len(group), 28) * (len(group) > 1) for group in groups])
    if 0 < len(groups) <= _FEW:
        halves, free = (radii + 3) * (1 + 1j), np.ones(len(groups), bool)
        centres = pushed_apart(centres, halves, free, CORNER, np.empty((2, 0), int))
    for group, centre, radius in zip(groups, centres, radii, strict=True):
        places[group] = centre - radius * np.exp(2j * np.pi * np.arange(len(group)) / len(group))
    return places


def _enlarged(given: Floats, nodes: Ints) -> tuple[Floats, float]:
    """Return the user's coordinates, enlarged about these nodes, and the factor."""
    places, lacking = given.copy(), nodes[np.isnan(given[nodes])]
    places[lacking] = 8 + 8j + 6 * sunflower(len(lacking))
    points = points_of(places[nodes])
    if not (len(nodes) and (extent := max(np.ptp(points, axis=0) / [CORNER.real, CORNER.imag]))):
        return places, 1
    zoom = float(np.floor(np.clip(_SPAN / extent, 1, _MOST_ZOOM)))
    middle = (points.min(axis=0) + points.max(axis=0)) @ [0.5, 0.5j]
    return (places - middle) * zoom + CORNER / 2 if zoom > 1 else places, zoom


def draw_cycle(axes: Axes, atlas: Atlas, view: View, route: Route | None = None) -> None:
    route = route or leading_route(atlas.analysis)
    (order, nodes), given = pd.factorize(route.nodes), atlas.node_places
    places, zoom = (_in_rings(atlas, nodes), 1.0) if given is None else _enlarged(given, nodes)
    behind = "Behind it are the busiest nodes, in their modules' colours"
    behind += f", enlarged {zoom:g} times." if zoom > 1 else "."
    if given is not None and np.isnan(given[nodes]).any():
        behind += " Nodes without coordinates stand apart."
    title = route.title + f", in {counted(len(order), 'step')}" * bool(len(order))
    canvas = Canvas.on(axes, CORNER, title, [route.facts, behind])
    draw_backdrop(canvas, atlas, view, places)
    radius, width = (0.9, 0.3) if len(nodes) <= _FEW else (0.3, 0.1)
    ends = np.array([order, np.roll(order, -1)])
    ends, radii = ends[:, ends[0] != ends[1]], np.full(len(nodes), radius)
    canvas.arrows(places[nodes], radii, ends, np.full(ends.shape[1], width), TRACED, zorder=3)
    canvas.inked = np.append(canvas.inked, np.repeat(places[nodes], 9))
    colours = np.array([*atlas.colours(view), GREY])[view.labels[nodes]]
    area = (2 * radius * canvas.scale) ** 2
    axes.scatter(places[nodes].real, places[nodes].imag, area, colours, lw=0.6, ec=TRACED, zorder=4)
    names = told_apart(view.node_names(route.nodes[:_FEW]), _LONGEST_NAME)
    for step, name in enumerate(names):
        lines = [name, *map(str, route.times[step : step + 1])]
        canvas.write_beside(lines, places[route.nodes[step]], radius)
