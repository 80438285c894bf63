"""What the pictures of modules share: their frame and key, names that never overlap, and arrows.

Shapes are drawn many at a time, since each of Matplotlib's artists costs a millisecond.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import to_rgb
from matplotlib.patches import Circle

from cyclemod._utils.arrays import Floats
from cyclemod.report.labels import width_of
from cyclemod.report.plots.atlas import FONT, LETTER, LINE
from cyclemod.report.plots.geometry import bends_around, curves
from cyclemod.report.plots.style import INK, as_text
from cyclemod.report.view import View

#: Letters of fewer points cannot be read. On small Axes they stay so large, and fewer fit.
_LEAST_POINTS = 5.0
_BACKING = {"boxstyle": "square,pad=0.08", "fc": (1, 1, 1, 0.75), "lw": 0}
#: The sides of a node on which its name may stand, the best first.
_SIDES = np.exp(0.25j * np.pi * np.array([2, 6, 0, 4, 1, 3, 7, 5]))
#: The height of the key's row, and the length of a line in it.
_KEY_HEIGHT, _KEY_LINE = 5.0, 4.0
_PALE = "#555555"


class Key(NamedTuple):
    """A sample of a scale: a line of this width, or a disc of this radius."""

    text: str
    width: float = 0
    radius: float = 0


def points_of(places: Floats) -> Floats:
    return np.stack([places.real, places.imag], -1)


def tint(colour: str, strength: float) -> tuple[float, ...]:
    """Mix a colour with white, so that nothing shows through it."""
    return tuple(1 - strength * (1 - np.array(to_rgb(colour))))


def heading(view: View) -> str:
    return f"{view.title}: {view.count:,} module{'s' * (view.count != 1)}"


def round_below(value: float) -> float:
    """
    >>> round_below(0.037), round_below(500)
    (0.02, 500.0)
    """
    decade = 10.0 ** np.floor(np.log10(value))
    return float(max(k for k in (1, 2, 5) if k * decade <= value * (1 + 1e-9)) * decade)


@dataclass
class Canvas:
    axes: Axes
    corner: complex
    #: Printer's points in one unit of the picture, and the font size in that unit.
    scale: float
    font: float
    #: The centre and the half size of each text so far.
    taken: list[tuple[complex, complex]] = field(default_factory=list)
    #: Points on the arrows so far, which a name should not cover.
    inked: Floats = field(default_factory=lambda: np.empty(0, complex))

    @classmethod
    def on(
        cls, axes: Axes, corner: complex, title: str, caption: list[str], keys: Sequence[Key] = ()
    ) -> "Canvas":
        """Frame the picture from 0 to `corner`, with a title above, and a key and caption below."""
        low = -(0.8 + len(caption)) * LINE * FONT - _KEY_HEIGHT * bool(keys)
        high = corner.imag + 2 * LINE * FONT
        axes.set(xlim=(0, corner.real), ylim=(low, high), aspect="equal")
        axes.set_axis_off()
        axes.set_title("", y=1)  # Finding its height would lay out the hidden ticks.
        box, frame = axes.get_position(original=True), axes.figure.bbox
        inches = np.array([box.width * frame.width, box.height * frame.height]) / axes.figure.dpi
        scale = 72 * min(inches / [corner.real, high - low])
        canvas = cls(axes, corner, scale, max(FONT, _LEAST_POINTS / scale))
        middle = corner.real / 2
        axes.text(middle, high, title, size=1.25 * canvas.font * scale, ha="center", va="top")
        size = 0.9 * FONT * scale
        axes.text(middle, low, "\n".join(caption), size=size, ha="center", va="bottom", c=_PALE)
        canvas._draw_keys(keys, size)
        return canvas

    def _draw_keys(self, keys: Sequence[Key], size: float) -> None:
        samples = [2 * key.radius or _KEY_LINE for key in keys]
        lengths = [0.9 * LETTER * FONT * len(key.text) + 3 for key in keys]
        x, y = (self.corner.real - sum(samples) - sum(lengths)) / 2, -0.4 - _KEY_HEIGHT / 2
        for key, sample, length in zip(keys, samples, lengths, strict=True):
            if key.radius:
                self.axes.add_patch(Circle((x + key.radius, y), key.radius, fc="#ddd", ec=_PALE))
            else:
                look: Any = {"lw": key.width * self.scale, "c": _PALE, "solid_capstyle": "butt"}
                self.axes.plot([x, x + sample], [y, y], scalex=False, scaley=False, **look)
            self.axes.text(x + sample + 0.8, y, key.text, size=size, va="center", c=_PALE)
            x += sample + length

    def half_size(self, lines: list[str]) -> complex:
        width = LETTER * (max(map(width_of, lines)) + 0.8)
        return complex(width, LINE * len(lines)) * self.font / 2

    def write(
        self, lines: list[str], centre: complex, *, backed: bool = False, **look: Any
    ) -> bool:
        """Write a user's text, unless it would cover an earlier one, and say which."""
        half = self.half_size(lines)
        place = centre + half.real * {"right": -1, "left": 1}.get(look.get("ha", ""), 0)
        for other, room in self.taken:
            apart, needed = place - other, 0.92 * (half + room)
            if abs(apart.real) < needed.real and abs(apart.imag) < needed.imag:
                return False
        self.taken.append((place, half))
        text = "\n".join(as_text(line, len(line)) for line in lines)
        style: dict[str, Any] = {"ha": "center", "va": "center", "color": INK, "zorder": 5} | look
        backing = _BACKING if backed else None
        self.axes.text(
            centre.real, centre.imag, text, size=self.font * self.scale, bbox=backing, **style
        )
        return True

    def write_beside(
        self, lines: list[str], place: complex, radius: float, *, below: bool = False, **look: Any
    ) -> bool:
        """Write it on that side of a disc on which it stays in the frame and covers the least.

        With `below` it stands there unless another text does, so that one knows whose it is.
        """
        half, sides = self.half_size(lines), _SIDES.conj() if below else _SIDES
        signs = np.sign(sides.real.round(9)), np.sign(sides.imag.round(9))
        centres = place + sides * (radius + 0.2) + signs[0] * half.real + 1j * signs[1] * half.imag
        x, y = (
            np.clip(part(centres), part(half), part(self.corner - half))
            for part in (np.real, np.imag)
        )
        apart = self.inked[:, None] - (x + 1j * y)
        covered = ((abs(apart.real) < half.real + 0.3) & (abs(apart.imag) < half.imag + 0.3)).sum(0)
        costs = covered + 10 * abs(x + 1j * y - centres)
        costs[0] *= not below
        order = np.argsort(costs, kind="stable")
        return any(self.write(lines, complex(x[k], y[k]), backed=True, **look) for k in order)

    def arrows(
        self, places: Floats, radii: Floats, ends: Floats, widths: Floats, colours: Any, zorder: int
    ) -> Floats:
        """Draw arrows between discs, from ends[0] to ends[1], and return their middles."""
        if not len(widths):
            return np.empty(0, complex)
        bends, tips = bends_around(places, radii, ends, self.corner), places[ends]
        pulls = tips.mean(axis=0) - bends * 1j * (tips[1] - tips[0])
        leaving, entering = np.exp(1j * np.angle(pulls - tips))
        tails, tips = tips + (radii[ends] + 0.2) * [leaving, entering]
        heads = entering * np.minimum(0.9 + 2 * widths, 0.7 * abs(tips - tails))
        shafts = curves(tails, pulls, tips + 0.95 * heads)
        # Between close discs the pull may lie behind an end, which would make a hook.
        is_short = abs(pulls - places[ends]).min(axis=0) < radii[ends].max(axis=0) + abs(heads)
        shafts[:, is_short] = curves(tails, (tails + tips) / 2, tips + 0.95 * heads)[:, is_short]
        wings = entering * 1j * (0.35 + widths)
        corners = np.array([tips, tips + heads + wings, tips + heads - wings])
        lines = LineCollection(list(points_of(shafts.T)), lw=widths * self.scale, colors=colours)
        triangles = PolyCollection(list(points_of(corners.T)), lw=0, facecolors=colours)
        for shapes in (lines, triangles):
            shapes.set_zorder(zorder)
            self.axes.add_collection(shapes, autolim=False)
        self.inked = np.concatenate([self.inked, shafts.ravel(), *corners, *corners])
        return np.asarray(shafts[len(shafts) // 2])
