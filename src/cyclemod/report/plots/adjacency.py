"""The matrix of weights, with its rows and columns ordered by module."""

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from cyclemod._utils.arrays import Floats, Ints, rows_of
from cyclemod.report.labels import told_apart
from cyclemod.report.plots.atlas import MOST_DISCS, Atlas
from cyclemod.report.plots.canvas import Canvas, heading, points_of
from cyclemod.report.plots.style import INK
from cyclemod.report.view import View

#: The picture's far corner, and the matrix's lower left corner and side. Names stand to its left.
_CORNER, _ORIGIN, _SIDE = 112 + 74j, 28 + 0j, 71.0
#: The coloured bars along its sides.
_BAR = 1.2
#: More cells would be finer than print. With more nodes, each cell sums several.
_MOST_CELLS = 300
#: Up to so many nodes, each row has its name.
_ALL_NAMED = 32


def _per_cell(order: Ints) -> int:
    return -(-len(order) // _MOST_CELLS)


def _cells(view: View, order: Ints) -> Floats:
    """Return the share of the traffic in each cell."""
    edges, side = view.traffic.edges, -(-len(order) // _per_cell(order))
    cell = np.full(len(view.labels), -1)
    cell[order] = np.arange(len(order)) // _per_cell(order)
    rows, columns = cell[rows_of(edges)], cell[edges.indices]
    is_shown = (rows >= 0) & (columns >= 0)
    sums = np.bincount((rows * side + columns)[is_shown], edges.data[is_shown], side**2)
    return sums.reshape(side, side)


def _shaded(depths: Floats) -> Floats:
    """The palest colour is left out, since it could be taken for an empty cell."""
    return np.asarray(colormaps["magma_r"](0.1 + 0.9 * depths.clip(0), bytes=True)[..., :3])


def _draw_cells(canvas: Canvas, cells: Floats, measure: str) -> None:
    """Draw them on a logarithmic scale, and that scale as a bar beside them."""
    axes, logs = canvas.axes, np.log10(np.where(cells > 0, cells, np.nan))
    low, high = (np.nanmin(logs), np.nanmax(logs)) if cells.any() else (0, 0)
    if cells.any():  # A few specks of dust would take up most of the scale.
        low = max(low, np.nanquantile(logs, 0.05) - 2)
    low = min(low, high - 1)
    image = np.where(cells[..., None] > 0, _shaded(np.nan_to_num(logs - low) / (high - low)), 255)
    left, bottom, bar = _ORIGIN.real, _ORIGIN.imag, _ORIGIN.real + _SIDE + 1.5
    limits = {"xlim": axes.get_xlim(), "ylim": axes.get_ylim()}
    extent = (left, left + _SIDE, bottom, bottom + _SIDE)
    axes.imshow(image.astype(np.uint8), extent=extent, interpolation="none", origin="upper")
    extent = (bar, bar + 2, bottom, bottom + _SIDE / 2)
    axes.imshow(_shaded(np.linspace(0, 1, 64)[:, None]), extent=extent, origin="lower")
    axes.set(**limits)
    steps = [1, 2, 5] if high - low < 2.5 else [1]
    decades = np.arange(np.floor(low), high + 1e-9, np.ceil((high - low) / 8))
    for tick in np.add.outer(decades, np.log10(steps)).ravel():
        if low - 1e-9 <= tick <= high + 1e-9:
            height = bottom + _SIDE / 2 * (tick - low) / (high - low)
            canvas.write([f"– {100 * 10**tick:.3g}%"], complex(bar + 2, height), ha="left")
    canvas.write(["share of", measure], complex(bar, bottom + _SIDE / 2 + 3), ha="left")


def _boxes(corners: Floats, sizes: Floats) -> Floats:
    return points_of(
        np.array([corners, corners + sizes.real, corners + sizes, corners + 1j * sizes.imag]).T
    )


def draw_adjacency(axes: Axes, atlas: Atlas, view: View) -> None:
    order, colours, count = view.ordered, atlas.colours(view), len(view.ordered)
    summed = f" A cell sums {_per_cell(order):,} rows and columns." * (count > _MOST_CELLS)
    caption = [
        "Rows are sources and columns targets; in each module the busiest come first.",
        f"White cells have no edge, and the frames are the modules.{summed}",
    ]
    canvas = Canvas.on(axes, _CORNER, heading(view), caption)
    left, top = _ORIGIN.real, _ORIGIN.imag + _SIDE
    _draw_cells(canvas, _cells(view, order), view.traffic.of)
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
        for row, name in enumerate(told_apart(view.node_names(order), 19)):
            place = complex(edge, top - (row + 0.5) * _SIDE / count)
            canvas.write([f"{name} ({view.labels[order[row]]})"], place, ha="right")
        return
    names = told_apart((view.names[module] for module in shown), 21)
    for module, name, middle in zip(shown, names, blocks.imag + size / 2, strict=True):
        canvas.write([f"{module}: {name}"], complex(edge, middle), ha="right")
