"""Draw a small network with arrows, and nodes as pies of their affiliations."""

from collections.abc import Hashable

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.patches import Circle, FancyArrowPatch, Wedge

from cyclemod.network import Network
from cyclemod.plots.style import INK, colour

#: Positions as complex numbers.
Layout = dict[Hashable, complex]
WIDTH = 7.0
EDGE = "#555555"


def _circle(prefix: str, count: int, centre: complex, spoke: complex, turn: int = 1) -> Layout:
    return {
        f"{prefix}{k}": centre + spoke * np.exp(turn * 2j * np.pi * k / count) for k in range(count)
    }


def barbell_layout(network: Network) -> Layout:
    count = len(network) // 2
    return _circle("l", count, -1.3, 1) | _circle("r", count, 1.3, -1)


def wheel_layout(network: Network) -> Layout:
    count = len(network) // 2
    spoke = 1j * np.exp(1j * np.pi / count)
    return _circle("o", count, 0, spoke, -1) | _circle("i", count, 0, 0.58 * spoke, -1)


def false_module_layout(network: Network) -> Layout:
    count = len(network) // 3
    a = _circle("a", count, -1.15, 0.6 * np.exp(0.9j))
    b = _circle("b", count, 1.15, -0.6 * np.exp(-0.9j), -1)
    return a | b | _circle("c", count, 1.85j, 0.68 * np.exp(-0.7j * np.pi), -1)


def point(place: complex) -> tuple[float, float]:
    return place.real, place.imag


def frame(axes: Axes, layout: Layout, margin: float) -> None:
    places = np.array(list(layout.values()))
    axes.set_xlim(places.real.min() - margin, places.real.max() + margin)
    axes.set_ylim(places.imag.min() - margin, places.imag.max() + margin)
    axes.set_aspect("equal")
    axes.set_axis_off()


def draw_nodes(
    axes: Axes, layout: Layout, radius: float, affiliations: pd.DataFrame | None = None
) -> None:
    """Nodes without an affiliation are white."""
    rows = [] if affiliations is None else list(affiliations.itertuples())
    for name, place in layout.items():
        centre, angle = point(place), 90.0
        parts = [(colour(row.module), 360 * row.affiliation) for row in rows if row.node == name]
        axes.add_patch(Circle(centre, radius, fc=parts[0][0] if parts else "white", lw=0, zorder=3))
        for tint, arc in parts if len(parts) > 1 else []:
            axes.add_patch(Wedge(centre, radius, angle, angle + arc, fc=tint, lw=0, zorder=3))
            angle += arc
        axes.add_patch(Circle(centre, radius, fill=False, ec=INK, lw=0.4, zorder=4))


def draw_arrow(
    axes: Axes,
    start: complex,
    end: complex,
    radius: float,
    *,
    bend: float = 0,
    head: float = 6,
    tint: str = EDGE,
    width: float = 0.6,
) -> None:
    # Ends are moved to the rims along the arc's own tangents.
    along = (end - start) / abs(end - start) * radius
    turn = np.exp(-1j * np.arctan(2 * bend))
    arrow = FancyArrowPatch(
        point(start + along * turn),
        point(end - along / turn),
        arrowstyle="-|>",
        connectionstyle=f"arc3,rad={bend}",
        mutation_scale=head,
        shrinkA=0,
        shrinkB=0,
        lw=width,
        color=tint,
    )
    axes.add_patch(arrow)


def draw_network(
    axes: Axes,
    network: Network,
    layout: Layout,
    radius: float,
    affiliations: pd.DataFrame | None = None,
    *,
    head: float = 6,
    bend: float = 0.25,
) -> None:
    """Opposite edges bend apart by `bend`; with 0 they share one line with two heads."""
    for source, target in zip(*network.weights.nonzero(), strict=True):
        ends = layout[network.nodes[source]], layout[network.nodes[target]]
        two_way = bool(network.weights[target, source])
        draw_arrow(axes, *ends, radius, bend=bend * two_way, head=head)
    draw_nodes(axes, layout, radius, affiliations)
    frame(axes, layout, 2.5 * radius)


def label(axes: Axes, place: complex, text: str, size: float = 9, tint: str = INK) -> None:
    axes.text(*point(place), text, ha="center", va="center", fontsize=size, color=tint, zorder=5)
