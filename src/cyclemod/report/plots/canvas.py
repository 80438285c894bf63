"""What the pictures of modules share: their frame, names that never overlap, and arrows.

Shapes are drawn many at a time, since each of Matplotlib's artists costs a millisecond.
"""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb

from cyclemod._utils.arrays import Floats
from cyclemod.report.plots.atlas import FONT, LETTER, LINE
from cyclemod.report.plots.style import INK, as_text
from cyclemod.report.view import View

#: Letters of fewer points cannot be read. On small Axes they stay so large, and fewer fit.
_LEAST_POINTS = 5.0
#: An arrow bends aside by this share of its length, so that the way back stays apart.
_BEND = 0.12
_BACKING = {"boxstyle": "square,pad=0.08", "fc": (1, 1, 1, 0.75), "lw": 0}


def points_of(places: Floats) -> Floats:
    return np.stack([places.real, places.imag], -1)


def tint(colour: str, strength: float) -> tuple[float, ...]:
    """Mix a colour with white, so that nothing shows through it."""
    return tuple(1 - strength * (1 - np.array(to_rgb(colour))))


def heading(view: View) -> str:
    return f"{view.title}: {view.count:,} module{'s' * (view.count != 1)}"


@dataclass
class Canvas:
    axes: Axes
    #: Printer's points in one unit of the picture, and the font size in that unit.
    scale: float
    font: float
    #: The centre and the half size of each text so far.
    taken: list[tuple[complex, complex]] = field(default_factory=list)

    @classmethod
    def on(cls, axes: Axes, corner: complex, title: str, caption: list[str]) -> "Canvas":
        """Frame the picture from 0 to `corner`, with a title above it and a caption below."""
        low, high = -(0.8 + len(caption)) * LINE * FONT, corner.imag + 2 * LINE * FONT
        axes.set(xlim=(0, corner.real), ylim=(low, high), aspect="equal")
        axes.set_axis_off()
        axes.set_title("", y=1)  # Finding its height would lay out the hidden ticks.
        box, frame = axes.get_position(original=True), axes.figure.bbox
        inches = np.array([box.width * frame.width, box.height * frame.height]) / axes.figure.dpi
        scale = 72 * min(inches / [corner.real, high - low])
        canvas = cls(axes, scale, max(FONT, _LEAST_POINTS / scale))
        middle = corner.real / 2
        axes.text(middle, high, title, size=1.25 * canvas.font * scale, ha="center", va="top")
        size = 0.9 * FONT * scale
        axes.text(middle, low, "\n".join(caption), size=size, ha="center", va="bottom", c="#555")
        return canvas

    def write(
        self, lines: list[str], centre: complex, *, backed: bool = False, **look: Any
    ) -> bool:
        """Write a user's text, unless it would cover an earlier one, and say which."""
        half = complex(LETTER * (max(map(len, lines)) + 0.8), LINE * len(lines)) * self.font / 2
        for other, room in self.taken:
            apart, needed = centre - other, 0.92 * (half + room)
            if abs(apart.real) < needed.real and abs(apart.imag) < needed.imag:
                return False
        self.taken.append((centre, half))
        text = "\n".join(as_text(line, len(line)) for line in lines)
        style: dict[str, Any] = {"ha": "center", "va": "center", "color": INK, "zorder": 5} | look
        backing = _BACKING if backed else None
        self.axes.text(
            centre.real, centre.imag, text, size=self.font * self.scale, bbox=backing, **style
        )
        return True

    def under(self, lines: list[str], place: complex, radius: float) -> complex:
        """Return the centre of a text that stands below a disc."""
        return place - 1j * (radius + (0.15 + len(lines) * LINE / 2) * self.font)

    def arrows(self, ends: Floats, clearances: Floats, widths: Floats, colours: Any) -> None:
        """Draw bent arrows from ends[0] to ends[1], which stop short of both by the clearances."""
        if not len(widths):
            return
        bends = ends.mean(axis=0) - _BEND * 1j * (ends[1] - ends[0])
        leaving, entering = np.exp(1j * np.angle(bends - ends))
        tails, tips = ends + clearances * [leaving, entering]
        heads = entering * np.minimum(0.7 + 2 * widths, 0.7 * abs(tips - tails))
        necks = tips + 0.95 * heads
        bends = (tails + necks) / 2 - _BEND * 1j * (necks - tails)
        along = np.linspace(0, 1, 12)[:, None]
        shafts = (1 - along) ** 2 * tails + 2 * along * (1 - along) * bends + along**2 * necks
        wings = entering * 1j * (0.3 + widths)
        corners = np.array([tips, tips + heads + wings, tips + heads - wings])
        lines = LineCollection(
            list(points_of(shafts.T)), lw=widths * self.scale, colors=colours, zorder=1
        )
        self.axes.add_collection(lines, autolim=False)
        triangles = PolyCollection(list(points_of(corners.T)), lw=0, facecolors=colours, zorder=1)
        self.axes.add_collection(triangles, autolim=False)
