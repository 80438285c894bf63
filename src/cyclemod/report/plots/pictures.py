"""The pictures of a partition, by name: on the user's Axes, or each as a figure for print."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cyclemod.report.plots.adjacency import draw_adjacency
from cyclemod.report.plots.atlas import Atlas
from cyclemod.report.plots.module_map import draw_module_map
from cyclemod.report.plots.node_link import draw_node_link
from cyclemod.report.plots.style import styled
from cyclemod.report.view import View

PICTURES = {"modules": draw_module_map, "network": draw_node_link, "matrix": draw_adjacency}
#: In inches: the width of a journal's page.
_SIZE = (7.2, 5.6)
_WHOLE_FIGURE = (0.01, 0.015, 0.98, 0.97)


def draw(kind: str, atlas: Atlas, view: View, axes: Axes | None) -> Axes:
    if axes is None:
        from matplotlib import pyplot  # Only its figures show by themselves in a notebook.

        axes = pyplot.figure(figsize=_SIZE, layout="none").add_axes(_WHOLE_FIGURE)
    with styled():
        PICTURES[kind](axes, atlas, view)
    return axes


@styled()
def figure_of(kind: str, atlas: Atlas) -> Figure:
    # A layout engine would draw everything twice.
    figure = Figure(figsize=_SIZE, layout="none")  # type: ignore[arg-type]
    draw(kind, atlas, atlas.analysis.view, figure.add_axes(_WHOLE_FIGURE))
    return figure
