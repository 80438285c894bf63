"""The alluvial diagram: a lane for each module, a column for each stage, and ribbons of nodes."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba_array

from cyclemod._utils.arrays import Floats, Ints, look_up
from cyclemod._utils.caching import cached_property, kept_on_owner
from cyclemod._utils.words import counted
from cyclemod.errors import InputError
from cyclemod.measures.tracking.course import Course
from cyclemod.report.analysis import Analysis
from cyclemod.report.labels import told_apart, width_of
from cyclemod.report.plots.atlas import LETTER
from cyclemod.report.plots.canvas import Canvas, round_below
from cyclemod.report.plots.style import GREY, INK, as_text, module_colour

#: More lanes could not be named. The other modules share one.
_MOST_LANES = 20
#: As shares of the height: the least that a lane needs for its name, and the gap between two.
_LEAST_LANE, _GAP = 0.03, 0.012
_LONGEST_NAME, _LONGEST_STAGE = 26, 19
#: The far corner of the picture, and the greatest width of a column.
_CORNER, _COLUMN = 100 + 74j, 2.2
#: The opacity of the ribbons of nodes that stay, that move, and whose move is doubtful.
STAYING, MOVING, DOUBTFUL = 0.3, 0.8, 0.55


class Label(NamedTuple):
    lane: int
    text: str
    #: The column by which it stands, and on which side of it.
    stage: int
    is_after: bool


@dataclass(frozen=True, eq=False)
class Alluvial:
    """The layout, for print and for the page. Heights run from 0 at the top to 1."""

    course: Course
    title: str

    @cached_property
    def tracks(self) -> Ints:
        """Those that have a lane: the largest, each beside the one it trades most nodes with."""
        sizes, moves = self.course.sizes.sum(axis=0), self.course.moves
        largest = np.argsort(-sizes, kind="stable")[: min(_MOST_LANES, np.count_nonzero(sizes))]
        traded = moves.groupby(["first", "second"]).size().to_dict()
        order: list[int] = []
        for track in largest.tolist():
            counts = [traded.get((track, k), 0) + traded.get((k, track), 0) for k in order]
            order.insert(int(np.argmax(counts)) + 1 if any(counts) else len(order), track)
        return np.array(order)

    @cached_property
    def lane_of(self) -> Ints:
        lanes = np.full(self.course.count, len(self.tracks))
        lanes[self.tracks] = np.arange(len(self.tracks))
        return lanes

    @cached_property
    def sizes(self) -> Ints:
        """Stage by lane."""
        sums = np.array([np.bincount(self.lane_of, row) for row in self.course.sizes], int)
        return sums[:, : len(self.tracks) + bool(self.others)]

    @cached_property
    def others(self) -> int:
        return int(np.count_nonzero(self.course.sizes.any(axis=0))) - len(self.tracks)

    @cached_property
    def unit(self) -> float:
        """The height of one node."""
        widest = self.sizes.max(axis=0)
        room = 1 - _GAP * (len(widest) - 1)
        # The k largest lanes have their true height, and the rest the least.
        largest, rest = np.cumsum(np.sort(widest)[::-1]), np.arange(len(widest))[::-1]
        return float(((room - _LEAST_LANE * rest) / largest).min())

    @cached_property
    def middles(self) -> Floats:
        heights = np.maximum(self.sizes.max(axis=0) * self.unit, _LEAST_LANE)
        return np.cumsum(heights + _GAP) - _GAP - heights / 2

    @cached_property
    def tops(self) -> Floats:
        return np.asarray(self.middles - self.sizes * self.unit / 2)

    @cached_property
    def colours(self) -> list[str]:
        return [*map(module_colour, self.tracks), *[GREY] * bool(self.others)]

    def names(self, keep: str) -> list[str]:
        """Return each lane's number and name in its "first" or its "last" stage."""
        rows = self.course.modules.drop_duplicates("track", keep=keep).set_index("track")
        rows = rows.loc[self.tracks]
        names = zip(rows["module"], told_apart(rows["name"], _LONGEST_NAME), strict=True)
        others = [counted(self.others, "other module")] * bool(self.others)
        return [*(f"{number}: {name}" for number, name in names), *others]

    @cached_property
    def labels(self) -> list[Label]:
        """Results have numbers and names of their own, so a label stands by its module there."""
        first, last = self.names("first"), self.names("last")
        if self.course.doubtful is None:
            return [Label(lane, name, 0, False) for lane, name in enumerate(first)]
        end, starts = len(self.sizes) - 1, (self.sizes > 0).argmax(axis=0).tolist()
        return [
            *(Label(k, first[k], start, False) for k, start in enumerate(starts) if start < end),
            *(Label(k, name, end, True) for k, name in enumerate(last) if self.sizes[end, k]),
        ]

    @cached_property
    def ribbons(self) -> pd.DataFrame:
        """The nodes that go from a `source` lane to a `target` lane in a `stage`."""
        course, parts = self.course, []
        doubtful = (
            np.zeros(course.tracks.shape, bool) if course.doubtful is None else course.doubtful
        )
        for stage in range(1, len(course.stages)):
            ends = (look_up(self.lane_of, row) for row in course.tracks[stage - 1 : stage + 1])
            nodes = pd.DataFrame(dict(zip(("source", "target"), ends, strict=True)))
            nodes["doubtful"] = doubtful[stage] & (nodes["source"] != nodes["target"])
            both = nodes[(nodes["source"] >= 0) & (nodes["target"] >= 0)]
            parts.append(
                both.groupby(list(both)).size().reset_index(name="size").assign(stage=stage)
            )
        table = pd.concat(parts, ignore_index=True)
        for top, own, other in (
            ("start", "source", "target"),
            ("end", "target", "source"),
        ):
            ordered = table.sort_values(["stage", own, other, "doubtful"])
            sizes = ordered.groupby(["stage", own])["size"]
            above = sizes.cumsum() - ordered["size"] - sizes.transform("sum") / 2
            table[top] = self.middles[table[own]] + above.sort_index() * self.unit
        is_moving = table["source"] != table["target"]
        opacity = np.select([table["doubtful"], is_moving], [DOUBTFUL, MOVING], STAYING)
        shades = np.where(table["doubtful"], GREY, np.array(self.colours)[table["source"]])
        return table.assign(opacity=opacity, colour=shades).iloc[np.argsort(opacity, kind="stable")]

    @property
    def caption(self) -> list[str]:
        lines = [
            "Heights count nodes. Pale ribbons are nodes that stay, and strong ones moves.",
            "A part of a column without a ribbon is nodes that are missing on that side.",
        ]
        if self.ribbons["doubtful"].any():
            lines.append(
                "Grey ribbons between lanes are moves that the data do not show to be real."
            )
        return lines


@kept_on_owner
def layout_of(analysis: Analysis) -> Alluvial:
    if not analysis.course:
        raise InputError("this result has no periods; pass `period` beside `time`")
    return Alluvial(analysis.course, "Recommended modules, by period")


def _shapes(x: Floats, tops: Floats, heights: Floats) -> list[Floats]:
    """Return a polygon for each row of points along its upper edge."""
    upper, lower = np.stack([x, tops], -1), np.stack([x, tops - heights[:, None]], -1)
    return list(np.concatenate([upper, lower[:, ::-1]], axis=1))


def draw_alluvial(axes: Axes, layout: Alluvial) -> None:
    canvas = Canvas.on(axes, _CORNER, layout.title, layout.caption)
    letter, stages = LETTER * canvas.font, told_apart(layout.course.stages, _LONGEST_STAGE)
    before, after = (
        max((width_of(label.text) for label in layout.labels if label.is_after == side), default=0)
        for side in (False, True)
    )
    left, right = min(letter * before + 1, 35), _CORNER.real - 6 - min(letter * after, 28)
    column = min(_COLUMN, (right - left) / len(stages) / 4)
    xs = np.linspace(left, right - column, len(stages))
    longest = letter * max(map(width_of, stages))
    is_upright = longest + 1 > min(xs[1] - xs[0], 2 * left)
    height = _CORNER.imag - 1.5 - (longest if is_upright else 2 * canvas.font)
    ribbons, along = layout.ribbons, np.linspace(0, 1, 17)
    into, start, end = (ribbons[name].to_numpy()[:, None] for name in ("stage", "start", "end"))
    x = xs[into - 1] + column + along * (xs[1] - xs[0] - column)
    tops = _CORNER.imag - height * (start + (end - start) * along**2 * (3 - 2 * along))
    shades = to_rgba_array(list(ribbons["colour"]), ribbons["opacity"].to_numpy())
    shapes = _shapes(x, tops, height * layout.unit * ribbons["size"].to_numpy())
    # A rim keeps a single node among thousands in sight.
    rims = 0.3 * (ribbons["source"] != ribbons["target"]).to_numpy()
    axes.add_collection(PolyCollection(shapes, fc=shades, ec=shades, lw=rims), autolim=False)
    cells = np.nonzero(layout.sizes)
    tops = np.repeat(_CORNER.imag - height * layout.tops[cells][:, None], 2, axis=1)
    shapes = _shapes(
        xs[cells[0], None] + [0, column], tops, height * layout.unit * layout.sizes[cells]
    )
    colours = np.array(layout.colours)[cells[1]]
    axes.add_collection(PolyCollection(shapes, fc=colours, ec=colours, lw=0.3), autolim=False)
    for lane, text, stage, is_after in layout.labels:
        place = xs[stage] + (column + 0.6 if is_after else -0.6)
        middle = complex(place, _CORNER.imag - height * layout.middles[lane])
        canvas.write([text], middle, backed=True, ha="left" if is_after else "right")
    look: dict[str, Any] = {"size": canvas.font * canvas.scale, "ha": "center", "va": "top"}
    every = int(np.ceil(1.3 * canvas.font / (xs[1] - xs[0])))
    for place, name in zip(xs[::every] + column / 2, stages[::every], strict=True):
        axes.text(
            place, _CORNER.imag - height - 1, as_text(name, 99), rotation=90 * is_upright, **look
        )
    count = round_below(max(0.15 / layout.unit, 1))
    bar = _CORNER.imag - 6 - np.array([0, height * layout.unit * count])
    axes.plot([_CORNER.real - 1] * 2, bar, c=INK, lw=1, marker="_", scalex=False, scaley=False)
    look |= {"ha": "right", "va": "center", "rotation": 90}
    axes.text(_CORNER.real - 1.6, bar.mean(), counted(int(count), "node"), **look)
