"""The matrix of weights, with its rows and columns ordered by module."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba_array

from cyclemod._utils.arrays import Floats, Ints, rows_of
from cyclemod.report.plots.atlas import MOST_DISCS, Atlas
from cyclemod.report.plots.canvas import Canvas, heading, points_of
from cyclemod.report.plots.style import INK, shortened
from cyclemod.report.view import View

#: The picture's far corner, and the matrix's lower left corner and side. Names stand to its left.
_CORNER, _ORIGIN, _SIDE = 100 + 74j, 27 + 0j, 71.0
#: The coloured bars along its sides.
_BAR = 1.2
#: More cells would be finer than print. With more nodes, each cell sums several.
_MOST_CELLS = 300
#: Up to so many nodes, each row has its name.
_ALL_NAMED = 32


def _image(view: View, order: Ints, colours: list[str]) -> Floats:
    """A cell is coloured inside a module and dark between two, by the logarithm of its weight."""
    edges, side = view.traffic.edges, min(len(order), _MOST_CELLS)
    cell = np.full(len(view.labels), -1)
    cell[order] = np.arange(len(order)) * side // len(order)
    rows, columns = cell[rows_of(edges)], cell[edges.indices]
    is_shown = (rows >= 0) & (columns >= 0) & (edges.data > 0)
    sums = np.bincount((rows * side + columns)[is_shown], edges.data[is_shown], side**2)
    ink = np.zeros(side**2)
    if len(logs := np.log(sums[sums > 0])):
        low, high = logs.min(), np.quantile(logs, 0.99)
        ink[sums > 0] = 1 - 0.75 * ((high - logs) / max(high - low, 1)).clip(0, 1)
    owners = view.labels[order[((np.arange(side) + 0.5) * len(order) / side).astype(int)]]
    inside = np.where(owners[:, None] == owners, owners[:, None], -1)
    pure = to_rgba_array([*colours, INK])[:, :3][inside]
    return np.round(255 * (1 - ink.reshape(side, side, 1) * (1 - pure))).astype(np.uint8)


def _boxes(corners: Floats, sizes: Floats) -> Floats:
    return points_of(
        np.array([corners, corners + sizes.real, corners + sizes, corners + 1j * sizes.imag]).T
    )


def draw_adjacency(axes: Axes, atlas: Atlas, view: View) -> None:
    order, colours, count = view.ordered, atlas.colours(view), len(view.ordered)
    summed = f" A cell sums about {count / _MOST_CELLS:,.3g} rows and columns." * (
        count > _MOST_CELLS
    )
    caption = [
        "Rows are sources and columns targets; in each module the busiest come first.",
        f"Darker is heavier, on a logarithmic scale.{summed}",
    ]
    canvas = Canvas.on(axes, _CORNER, heading(view), caption)
    left, top = _ORIGIN.real, _ORIGIN.imag + _SIDE
    extent = (left, left + _SIDE, _ORIGIN.imag, top)
    limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
    axes.imshow(_image(view, order, colours), extent=extent, interpolation="none", origin="upper")
    axes.set(**limits)
    shown = view.heaviest[:MOST_DISCS]
    first, size = (values[shown] * _SIDE / count for values in (view.starts, view.sizes))
    blocks = left + first + 1j * (top - first - size)
    shades = [colours[module] for module in shown]
    frames = [
        *_boxes(blocks, size * (1 + 1j)),
        *_boxes(np.array([_ORIGIN]), np.array([_SIDE * (1 + 1j)])),
    ]
    outlines = PolyCollection(frames, fc="none", ec=[*shades, INK], lw=0.1 * canvas.scale)
    beside = _boxes(left - 1.3 * _BAR + 1j * blocks.imag, _BAR + 1j * size)
    above = _boxes(blocks.real + 1j * (top + 0.3 * _BAR), size + 1j * _BAR)
    for shapes in (outlines, PolyCollection([*beside, *above], fc=shades * 2, lw=0)):
        axes.add_collection(shapes, autolim=False)
    edge = left - 1.9 * _BAR
    if count <= _ALL_NAMED:
        for row, name in enumerate(view.node_names(order)):
            place = complex(edge, top - (row + 0.5) * _SIDE / count)
            canvas.write([f"{shortened(name, 18)} ({view.labels[order[row]]})"], place, ha="right")
        return
    for module, middle in zip(shown, blocks.imag + size / 2, strict=True):
        canvas.write(
            [shortened(f"{module}: {view.names[module]}", 25)], complex(edge, middle), ha="right"
        )
