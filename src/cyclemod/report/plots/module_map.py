"""Modules as named discs, with the flow between them. It reads the same at any size of network."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import to_rgba

from cyclemod._utils.arrays import Floats, Ints, significant
from cyclemod.report.plots.atlas import CORNER, LINE, Atlas, Chart
from cyclemod.report.plots.canvas import Canvas, heading, points_of, tint
from cyclemod.report.view import View

#: Beside each module's heaviest link in and out, so many of the heaviest are drawn.
_MOST_ARROWS = 30
#: The widths of the lightest and the heaviest arrow.
_THINNEST, _THICKEST = 0.08, 1.1
_RIMS = {"returning": "solid", "one-way": (0, (3, 1.5)), "undecided": (0, (1, 1.2))}
_RIM_KEYS = {"returning": "solid", "one-way": "dashed", "undecided": "dotted"}


def shown_links(view: View, chart: Chart) -> tuple[Ints, Floats]:
    """Return the two ends of each arrow, as discs, and its share. The lightest come first."""
    links = significant(view.between[chart.modules][:, chart.modules].toarray())
    is_shown = np.zeros(links.shape, bool)
    is_shown.flat[np.argsort(-links, axis=None, kind="stable")[:_MOST_ARROWS]] = True
    discs = np.arange(len(links))
    is_shown[discs, links.argmax(axis=1)] = is_shown[links.argmax(axis=0), discs] = True
    ends = np.array(np.nonzero(is_shown & (links > 0)))
    ends = ends[:, np.argsort(links[*ends], kind="stable")]
    return ends, links[*ends]


def _caption(view: View, chart: Chart, shares: Floats) -> list[str]:
    sizes = f"Areas show each module's share of the {view.traffic.of}."
    if len(shares):
        sizes += f" Arrows show the main links; the widest carries {100 * shares.max():.2g}%."
    kinds = {view.kinds[module] for module in chart.modules}
    rims = ", ".join(f"{look} is {kind}" for kind, look in _RIM_KEYS.items() if kind in kinds)
    is_cut = len(chart.modules) < len(view.heaviest)
    return [sizes, f"Rims: {rims}." + f" The {len(chart.modules)} heaviest are shown." * is_cut]


def draw_module_map(axes: Axes, atlas: Atlas, view: View) -> None:
    chart, of_modules = atlas.chart(view), atlas.colours(view)
    ends, shares = shown_links(view, chart)
    canvas = Canvas.on(axes, CORNER, heading(view), _caption(view, chart, shares))
    strengths = shares / shares.max(initial=1e-300)
    shades = [to_rgba("#4d4d4d", 0.4 + 0.45 * strength**0.5) for strength in strengths]
    widths = np.maximum(_THICKEST * strengths, _THINNEST)
    canvas.arrows(chart.places[ends], chart.radii[ends] + 0.3, widths, shades)
    colours = [of_modules[module] for module in chart.modules]
    discs = EllipseCollection(
        *(2 * chart.radii, 2 * chart.radii, 0),
        units="xy",
        offsets=points_of(chart.places),
        offset_transform=axes.transData,
        facecolors=[tint(colour, 0.45) for colour in colours],
        edgecolors=colours,
        linestyles=[_RIMS[view.kinds[module]] for module in chart.modules],
        linewidths=0.28 * canvas.scale,
        zorder=2,
        clip_on=False,
    )
    axes.add_collection(discs, autolim=False)
    for disc, module in enumerate(chart.modules):
        place, lines = chart.places[disc], chart.lines[disc]
        if chart.is_inside[disc]:
            canvas.write([str(module), *lines], place)
        else:
            canvas.write([str(module)], place - 0.05j * LINE)
            canvas.write(lines, canvas.under(lines, place, chart.radii[disc]), backed=True)
