"""Modules as discs of nodes, with the flow between them. It reads the same at any size."""

from collections import Counter
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import Circle, FancyArrowPatch
from scipy.cluster.hierarchy import leaves_list, linkage
from scipy.spatial.distance import squareform

from cyclemod._utils.arrays import Floats, Ints, contract
from cyclemod.modules.modules import Modules
from cyclemod.options import TITLES
from cyclemod.plots.style import INK, as_text, colour, styled

#: More discs, dots in a disc or arrows than these could not be told apart.
_MOST_MODULES, _MOST_DOTS, _MOST_ARROWS = 16, 150, 40
#: More panels side by side would be too small to read on a page.
_MOST_IN_ROW = 3
_GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))


def flow_between(modules: Modules, most: int) -> Floats:
    """Return the flow between the heaviest of the modules that `count` covers."""
    shown = np.where(modules.labels < min(most, modules.count), modules.labels, -1)
    return contract(modules.edge_flow, shown).toarray()


def _circle_order(flow: Floats) -> Ints:
    """Put modules with much flow between them side by side."""
    if len(flow) < 3:
        return np.arange(len(flow))
    distance = 1 - squareform(flow + flow.T, checks=False)
    return leaves_list(linkage(distance, "average", optimal_ordering=True))


def _draw_disc(axes: Axes, modules: Modules, module: int, centre: Floats, radius: float) -> None:
    members = np.flatnonzero(modules.labels == module)
    dots = members[np.argsort(-modules.node_flow[members], kind="stable")][:_MOST_DOTS]
    axes.add_patch(Circle(tuple(centre), radius, fc=to_rgba(colour(module), 0.18), zorder=2))
    turn = np.arange(len(dots))
    places = 0.88 * radius * np.sqrt(turn / len(dots)) * np.exp(1j * _GOLDEN_ANGLE * turn)
    solid = np.ones(len(dots), bool) if modules.is_core is None else modules.is_core[dots]
    axes.scatter(
        centre[0] + places.real,
        centre[1] + places.imag,
        s=min(6000 * radius**2 / len(dots), 30),
        c=[colour(module) if filled else "white" for filled in solid],
        edgecolors=colour(module),
        linewidths=0.5,
        zorder=3,
    )
    outward = centre / np.hypot(*centre) if centre.any() else np.array([0.0, 1.0])
    more = f" +{len(members) - 1:,}" if len(members) > 1 else ""
    x, y = centre + outward * (radius + 0.04)
    axes.text(
        x,
        y,
        f"{module}: {as_text(modules.network.nodes[dots[0]], 11)}{more}",
        fontsize=7,
        ha=("right", "center", "left")[1 + int(np.sign(np.round(outward[0], 1)))],
        va=("top", "center", "bottom")[1 + int(np.sign(np.round(outward[1])))],
    )


def _draw_modules(axes: Axes, modules: Modules) -> None:
    flow = flow_between(modules, _MOST_MODULES)
    count = len(flow)
    angles = np.pi / 2 - 2 * np.pi * (np.argsort(_circle_order(flow)) + 0.5) / count
    centres = np.column_stack([np.cos(angles), np.sin(angles)]) * (0.85 if count > 1 else 0)
    sizes = np.bincount(modules.labels[modules.labels >= 0])[:count]
    largest = min(0.62 * np.sin(np.pi / max(count, 2)), 0.36)
    radii = largest * np.maximum(np.sqrt(sizes / sizes.max()), 0.25)
    for module in range(count):
        _draw_disc(axes, modules, module, centres[module], radii[module])
    np.fill_diagonal(flow, 0)
    arrows = min(np.count_nonzero(flow), _MOST_ARROWS)
    for edge in np.argsort(-flow, axis=None, kind="stable")[:arrows]:
        source, target = divmod(edge, count)
        share = flow[source, target] / flow.max()
        arrow = FancyArrowPatch(
            tuple(centres[source]),
            tuple(centres[target]),
            patchA=axes.patches[source],
            patchB=axes.patches[target],
            connectionstyle="arc3,rad=0.1",
            arrowstyle="-|>",
            mutation_scale=7,
            lw=0.3 + 2 * share,
            color=to_rgba(INK, 0.25 + 0.45 * share),
        )
        axes.add_patch(arrow)
    cut = f", the {count} heaviest shown" if count < modules.count else ""
    plural = "s" * (modules.count > 1)
    if modules.is_whole:
        kinds = Counter(modules.kinds).most_common()
        figures = ", ".join(f"{number:,} {kind}" for kind, number in kinds)
    else:
        figures = f"Q̄ = {modules.qbar:.3f}, Q = {modules.q:.3f}"
    axes.set_title(f"{TITLES[modules.method]}: {modules.count:,} module{plural}{cut}\n{figures}")
    axes.set(xlim=(-1.9, 1.9), ylim=(-1.35, 1.35), aspect="equal")
    axes.set_axis_off()


@styled()
def modules_figure(results: Sequence[Modules]) -> Figure:
    # A layout engine would draw every arrow twice, and they take most of the time.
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
