"""Draw a small network with arrows, and nodes as pies of their affiliations.

Places are complex numbers. Shapes are drawn in collections, since one artist for each is slow.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PatchCollection, PolyCollection
from matplotlib.patches import Circle, Wedge
from numpy.typing import ArrayLike, NDArray

from common.arrays import Floats
from common.colours import INK
from cyclemod import Network

Layout = dict[Hashable, complex]
Curve = NDArray[np.complexfloating]
#: For each node, its colours with their shares.
Pies = Mapping[Hashable, Sequence[tuple[str, float]]]
#: The width of a journal's page, in inches.
WIDTH = 7.0
EDGE, RED = "#555555", "#CC3311"
#: An arrow's head is this wide, for a length of 1.
_HEAD_WIDTH = 0.75


def circle_layout(
    prefix: str, count: int, centre: complex, spoke: complex, *, clockwise: bool = False
) -> Layout:
    """Place the nodes prefix0, prefix1 … on a circle, starting at centre + spoke."""
    turn = (-2j if clockwise else 2j) * np.pi / count
    return {f"{prefix}{k}": centre + spoke * np.exp(turn * k) for k in range(count)}


def point(place: complex) -> tuple[float, float]:
    return place.real, place.imag


def points(places: ArrayLike) -> Floats:
    return np.column_stack([np.real(np.asarray(places)), np.imag(np.asarray(places))])


def frame(axes: Axes, lower_left: complex, upper_right: complex) -> None:
    axes.set_xlim(lower_left.real, upper_right.real)
    axes.set_ylim(lower_left.imag, upper_right.imag)
    axes.set_aspect("equal")
    axes.set_axis_off()


def draw_nodes(axes: Axes, layout: Layout, radius: float, pies: Pies | None = None) -> None:
    """Nodes without a pie are white."""
    discs, wedges = [], []
    for name, place in layout.items():
        parts, angle = (pies or {}).get(name, [("white", 1.0)]), 90.0
        discs.append(Circle(point(place), radius, fc=parts[0][0], ec=INK, lw=0.4))
        for tint, share in parts if len(parts) > 1 else []:
            end = angle + 360 * share
            wedges.append(Wedge(point(place), radius, angle, end, fc=tint, ec=INK, lw=0.4))
            angle = end
    axes.add_collection(PatchCollection([*discs, *wedges], match_original=True, zorder=3))


def link(start: complex, end: complex, radius: float, bend: float = 0) -> Curve:
    """Return a curve between the rims of two nodes, bent to its right by a share of its length."""
    control = (start + end) / 2 - 1j * bend * (end - start)
    first, last = (node + radius * (control - node) / abs(control - node) for node in (start, end))
    t = np.linspace(0, 1, 40)
    return (1 - t) ** 2 * first + 2 * t * (1 - t) * control + t**2 * last


def arc(centre: complex, radius: float, start: float, end: float) -> Curve:
    """Return a part of a circle, between two angles in degrees."""
    return centre + radius * np.exp(1j * np.radians(np.linspace(start, end, 120)))


def draw_arrows(
    axes: Axes,
    curves: Iterable[Curve],
    head: float,
    *,
    tint: str = EDGE,
    width: float = 0.6,
    dashes: Any = "solid",
) -> None:
    """Draw each curve with a head of length `head` at its end."""
    shafts, heads = [], []
    for curve in curves:
        tip = curve[-1]
        outside = np.flatnonzero(abs(curve - tip) >= head)
        shaft = curve[: outside.max(initial=0) + 1]
        back = head * (shaft[-1] - tip) / abs(shaft[-1] - tip)
        side = 0.5j * _HEAD_WIDTH * back
        shafts.append(points([*shaft, tip + 0.9 * back]))
        heads.append(points([tip, tip + back + side, tip + back - side]))
    axes.add_collection(LineCollection(shafts, colors=tint, lw=width, ls=dashes, zorder=2))
    axes.add_collection(PolyCollection(heads, facecolors=tint, lw=0, zorder=2))


def edges_of(network: Network) -> list[tuple[Hashable, Hashable]]:
    sources, targets = network.weights.nonzero()
    return list(zip(network.nodes[sources], network.nodes[targets], strict=True))


def label(
    axes: Axes, place: complex, text: str, size: float = 9, tint: str = INK, **style: Any
) -> None:
    style = {"ha": "center", "va": "center"} | style
    axes.text(*point(place), text, fontsize=size, color=tint, zorder=5, **style)


def typeset(text: str) -> str:
    """Set the symbols in a method's name as mathematics; the text font misplaces the bar of Q̄."""
    return text.replace("Q-", "$Q$-").replace("Q̄", r"$\bar{Q}$").replace("m = 2", "$m$ = 2")
