"""Modules as named discs, with the flow between them. It reads the same at any size of network."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.colors import to_rgba

from cyclemod._utils.arrays import Floats, Ints, significant
from cyclemod._utils.words import percent
from cyclemod.report.plots.atlas import CORNER, LINE, Atlas, Chart
from cyclemod.report.plots.canvas import Canvas, Key, heading, points_of, round_below, tint
from cyclemod.report.plots.geometry import sunflower
from cyclemod.report.view import View

#: Beside each module's heaviest link in and out, so many of the heaviest are drawn.
_MOST_ARROWS = 30
#: Of up to so many arrows, those too thin for the key have their share written on them.
_ALL_LABELLED = 12
#: The least and the greatest width of an arrow, and the least share that may have the greatest.
#: Else a few stray edges between modules that are all but apart would look like main roads.
THINNEST, THICKEST, HEAVY = 0.08, 1.1, 0.02
#: The largest radius that fits into the key.
_KEY_RADIUS = 2.3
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


def width_per_share(view: View) -> float:
    return THICKEST / max(view.between.data.max(initial=0), HEAVY)


def keys_of(view: View, chart: Chart) -> list[Key]:
    """Return the scales of the discs and of the arrows."""
    share = round_below(min((_KEY_RADIUS / chart.unit) ** 2, 1))
    keys = [Key(f"{percent(share)} of the {view.traffic.of}", radius=chart.unit * share**0.5)]
    if not view.between.nnz:
        return keys
    factor = width_per_share(view)
    heavy = round_below(THICKEST / factor)
    keys += [Key(percent(share), factor * share) for share in (heavy, round_below(heavy / 2))]
    return [*keys, Key(f"{percent(float(f'{THINNEST / factor:.1g}'))} or less", THINNEST)]


def _caption(view: View, chart: Chart, shares: Floats) -> list[str]:
    first = f"Areas and widths show shares of the {view.traffic.of}."
    if len(chart.modules) < len(view.heaviest):
        first += f" The {len(chart.modules)} heaviest modules are drawn."
    if len(shares) < view.between.nnz:
        held = percent(shares.sum() / view.between.sum())
        first += f"\nThe arrows are {len(shares)} of {view.between.nnz:,} links, with {held} of "
        first += "what goes between modules."
    kinds = {view.kinds[module] for module in chart.modules}
    rims = ", ".join(f"{look} is {kind}" for kind, look in _RIM_KEYS.items() if kind in kinds)
    return f"{first} Rims: {rims}.".split("\n")


def draw_module_map(axes: Axes, atlas: Atlas, view: View) -> None:
    chart, of_modules = atlas.chart(view), atlas.colours(view)
    ends, shares = shown_links(view, chart)
    caption, keys = _caption(view, chart, shares), keys_of(view, chart)
    canvas = Canvas.on(axes, CORNER, heading(view), caption, keys)
    widths = np.maximum(shares * width_per_share(view), THINNEST)
    shades = [to_rgba("#4d4d4d", 0.5 + 0.35 * (width / THICKEST) ** 0.5) for width in widths]
    middles = canvas.arrows(chart.places, chart.radii, ends, widths, shades, zorder=3)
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
    filled = chart.places[:, None] + chart.radii[:, None] * sunflower(60)
    canvas.inked = np.append(canvas.inked, filled)
    rows = list(zip(chart.modules, chart.places, chart.radii, chart.lines, strict=True))
    for (module, place, _, lines), is_inside in zip(rows, chart.is_inside, strict=True):
        canvas.write([str(module), *lines * is_inside], place - 0.05j * LINE)
    for (_, place, radius, lines), is_inside in zip(rows, chart.is_inside, strict=True):
        if not is_inside:
            canvas.write_beside(lines, place, radius, below=True)
    if len(shares) <= _ALL_LABELLED:
        is_thin = widths <= THINNEST
        for share, middle in zip(shares[is_thin][::-1], middles[is_thin][::-1], strict=True):
            canvas.write([percent(share)], middle, backed=True, color="#555555")
