"""The pictures of a partition, by name: on the user's Axes, or each as a figure for print."""

from collections.abc import Callable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from cyclemod._utils.messages import warn
from cyclemod.report.fonts import font_warnings, supply_fonts
from cyclemod.report.plots.adjacency import draw_adjacency
from cyclemod.report.plots.atlas import Atlas
from cyclemod.report.plots.cycle import draw_cycle
from cyclemod.report.plots.module_map import draw_module_map
from cyclemod.report.plots.node_link import draw_node_link
from cyclemod.report.plots.style import styled

#: Each takes Axes, the atlas and a view.
PICTURES: dict[str, Callable[..., None]] = {
    "modules": draw_module_map,
    "network": draw_node_link,
    "matrix": draw_adjacency,
    "cycle": draw_cycle,
}
#: In inches: the width of a journal's page.
_SIZE = (7.2, 5.9)
_WHOLE_FIGURE = (0.01, 0.015, 0.98, 0.97)


def on_axes(axes: Axes | None, draw: Callable[..., None], *subject: Any) -> Axes:
    if axes is None:
        from matplotlib import pyplot  # Only its figures show by themselves in a notebook.

        axes = pyplot.figure(figsize=_SIZE, layout="none").add_axes(_WHOLE_FIGURE)
    with styled():
        draw(axes, *subject)
        supply_fonts(axes)
    for warning in font_warnings(text.get_text() for text in axes.texts):
        warn(warning)
    return axes


@styled()
def for_print(draw: Callable[..., None], *subject: Any) -> Figure:
    # A layout engine would draw everything twice.
    figure = Figure(figsize=_SIZE, layout="none")  # type: ignore[arg-type]
    draw(figure.add_axes(_WHOLE_FIGURE), *subject)
    return figure


def figure_of(kind: str, atlas: Atlas) -> Figure:
    return for_print(PICTURES[kind], atlas, atlas.analysis.view)
