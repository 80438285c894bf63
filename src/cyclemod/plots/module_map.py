"""Modules as discs of nodes, with the flow between them. It reads the same at any size."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.patches import Circle

from cyclemod._utils.arrays import Floats, Ints, contract
from cyclemod.modules.modules import Modules
from cyclemod.options import TITLES
from cyclemod.plots.style import INK, as_text, colour, styled

#: More discs, dots in a disc or arrows than these could not be told apart.
_MOST_MODULES, _MOST_DOTS, _MOST_ARROWS = 16, 150, 40
#: More panels side by side would be too small to read on a page.
_MOST_IN_ROW = 3
#: An arrow bends aside by this share of its length. Its gap to a disc, and its least head.
_BEND, _GAP, _HEAD = 0.1, 0.015, 0.035
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def flow_between(modules: Modules, most: int) -> Floats:
    """Return the flow between the heaviest of the modules that `count` covers."""
    shown = np.where(modules.labels < min(most, modules.count), modules.labels, -1)
    return contract(modules.edge_flow, shown).toarray()


def _circle_order(flow: Floats) -> Ints:
    """Put modules with much flow between them side by side."""
    if len(flow) <= 3:
        return np.arange(len(flow))
    from scipy.cluster.hierarchy import leaves_list, linkage  # Slow to import.

    distance = 1 - (flow + flow.T)[np.triu_indices(len(flow), 1)]
    return leaves_list(linkage(distance, "average", optimal_ordering=True))


def _draw_discs(axes: Axes, modules: Modules, centres: Floats, radii: Floats) -> None:
    """Draw a dot for each of a module's busiest nodes, from its centre outwards."""
    dots, places, areas = [], [], []
    for module, (centre, radius) in enumerate(zip(centres, radii, strict=True)):
        members = np.flatnonzero(modules.labels == module)
        dots.append(members[np.argsort(-modules.node_flow[members], kind="stable")][:_MOST_DOTS])
        turn = np.arange(count := len(dots[-1]))
        spiral = 0.88 * radius * np.sqrt(turn / count) * np.exp(1j * _GOLDEN_ANGLE * turn)
        places.append(complex(*centre) + spiral)
        areas.append(np.full(count, min(6000 * radius**2 / count, 30)))
        axes.add_artist(Circle(tuple(centre), radius, fc=to_rgba(colour(module), 0.18), zorder=2))
        more = f" +{len(members) - 1:,}" if len(members) > 1 else ""
        name = as_text(modules.network.nodes[dots[-1][0]], 11)
        _write_beside(axes, f"{module}: {name}{more}", centre, radius)
    nodes, at = np.concatenate(dots), np.concatenate(places)
    rims = to_rgba_array([colour(module) for module in range(len(radii))])[modules.labels[nodes]]
    faces = rims if modules.is_core is None else np.where(modules.is_core[nodes, None], rims, 1.0)
    axes.scatter(at.real, at.imag, np.concatenate(areas), faces, ec=rims, lw=0.5, zorder=3)


def _write_beside(axes: Axes, text: str, centre: Floats, radius: float) -> None:
    outward = centre / np.hypot(*centre) if centre.any() else np.array([0.0, 1.0])
    x, y = centre + outward * (radius + 0.04)
    axes.text(
        x,
        y,
        text,
        fontsize=7,
        ha=("right", "center", "left")[1 + int(np.sign(np.round(outward[0], 1)))],
        va=("top", "center", "bottom")[1 + int(np.sign(np.round(outward[1])))],
    )


def _draw_arrows(axes: Axes, flow: Floats, centres: Floats, radii: Floats) -> None:
    """Draw the heaviest flows as bent arrows, all at once, since Matplotlib's own are slow."""
    flow = flow * (1 - np.eye(len(flow)))
    heaviest = np.argsort(-flow, axis=None, kind="stable")[
        : min(np.count_nonzero(flow), _MOST_ARROWS)
    ]
    if not len(heaviest):
        return
    sources, targets = np.divmod(heaviest, len(flow))
    shares, places = flow[sources, targets] / flow.max(), centres @ [1, 1j]
    bends = (places[sources] + places[targets]) / 2 - _BEND * 1j * (
        places[targets] - places[sources]
    )
    leaving, entering = (
        (bends - places[own]) / abs(bends - places[own]) for own in (sources, targets)
    )
    tails = places[sources] + leaving * (radii[sources] + _GAP)
    tips = places[targets] + entering * (radii[targets] + _GAP)
    heads = entering * _HEAD * (1 + shares)
    along = np.linspace(0, 1, 24)[:, None]
    shafts = (1 - along) ** 2 * tails + 2 * along * (1 - along) * bends + along**2 * (tips + heads)
    corners = np.array([tips, tips + heads * (1 + 0.45j), tips + heads * (1 - 0.45j)])
    colours = [to_rgba(INK, 0.25 + 0.45 * share) for share in shares]
    lines, triangles = (list(np.stack([own.real.T, own.imag.T], -1)) for own in (shafts, corners))
    axes.add_collection(
        LineCollection(lines, linewidths=0.3 + 2 * shares, colors=colours, zorder=1)
    )
    axes.add_collection(PolyCollection(triangles, linewidths=0, facecolors=colours))


def _draw_modules(axes: Axes, modules: Modules) -> None:
    flow = flow_between(modules, _MOST_MODULES)
    count = len(flow)
    angles = np.pi / 2 - 2 * np.pi * (np.argsort(_circle_order(flow)) + 0.5) / count
    centres = np.column_stack([np.cos(angles), np.sin(angles)]) * (0.85 if count > 1 else 0)
    sizes = np.bincount(modules.labels[modules.labels >= 0])[:count]
    largest = min(0.62 * np.sin(np.pi / max(count, 2)), 0.36)
    radii = largest * np.maximum(np.sqrt(sizes / sizes.max()), 0.25)
    _draw_discs(axes, modules, centres, radii)
    _draw_arrows(axes, flow, centres, radii)
    cut = f", the {count} heaviest shown" if count < modules.count else ""
    plural = "s" * (modules.count > 1)
    if modules.is_whole:
        kinds = Counter(modules.kinds).most_common()
        figures = ", ".join(f"{number:,} {kind}" for kind, number in kinds)
    else:
        figures = f"Q̄ = {modules.qbar:.3f}, Q = {modules.q:.3f}"
    title = f"{TITLES[modules.method]}: {modules.count:,} module{plural}{cut}\n{figures}"
    axes.set_title(title, y=1)  # Finding the height would lay out the hidden ticks.
    axes.set(xlim=(-1.9, 1.9), ylim=(-1.35, 1.35), aspect="equal")
    axes.set_axis_off()


@styled()
def modules_figure(results: Sequence[Modules]) -> Figure:
    # A layout engine would draw everything twice.
    rows = -(-len(results) // _MOST_IN_ROW)
    columns = -(-len(results) // rows)
    size = (max(4.4 * columns, 5.5), 0.4 + 3.8 * rows)
    figure = Figure(figsize=size, layout="none")  # type: ignore[arg-type]
    figure.subplots_adjust(0.01, 0.07 / rows, 0.99, 1 - 0.11 / rows, wspace=0.02, hspace=0.15)
    for place, modules in enumerate(results, start=1):
        _draw_modules(figure.add_subplot(rows, columns, place), modules)
    figure.supxlabel(
        "Each module is named by its busiest node. Arrows show flow; hollow dots lie in no core.",
        fontsize=8,
    )
    return figure
