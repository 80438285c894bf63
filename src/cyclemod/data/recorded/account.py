"""The tables, figures and sentences of events and of paths."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints, fitting
from cyclemod._utils.caching import cached_property
from cyclemod._utils.words import counted, path_text, percent
from cyclemod.cycles.loops import Loops
from cyclemod.cycles.steps import Steps
from cyclemod.data.account import Account
from cyclemod.data.recorded.trips import Trips
from cyclemod.data.sections import Heading, Paragraph, Picture, Section, Table
from cyclemod.data.series.frame_time import NO_UNIT, FrameTime

#: Round trips that the report shows, of all and of those through three nodes or more.
_SHOWN_TRIPS = 10
_HEADINGS = {"Nodes": "nodes", "Start": "start", "End": "end", "Weight": "weight"}


@dataclass(frozen=True, eq=False)
class PathsAccount(Account):
    steps: Steps

    noun = "set of paths"

    @cached_property
    def _count(self) -> int:
        return round(self.steps.amounts[~self.steps.continues].sum())

    def size(self) -> str:
        return f"set of {counted(self._count, 'path')} on {counted(len(self.network), 'node')}"

    def figures(self) -> dict[str, Any]:
        counts = {"count": self._count, "steps": round(self.steps.amounts.sum())}
        return super().figures() | {"paths": counts}

    def methods(self) -> Iterable[str]:
        if self.found.options.bootstrap:
            yield "The bootstrap resampled whole paths."


class ReturnTimes(NamedTuple):
    """The subject of return_times.png."""

    table: pd.DataFrame
    unit: str | None
    #: What `expected` is of.
    chance: str


@dataclass(frozen=True, eq=False)
class EventsAccount(Account):
    events: Steps
    #: Takes a seed.
    by_chance: Callable[[int], Loops]

    noun = "record of events"

    @cached_property
    def _trips(self) -> Trips:
        return Trips.of(self.network, self.events)

    @cached_property
    def _listed(self) -> Ints:
        order = self._trips.heaviest
        if self.found.lists_all:
            return order
        return order[: fitting(self._trips.lengths[order], limits.LISTED, limits.LISTED_NODES)]

    @cached_property
    def _return_times(self) -> ReturnTimes:
        table = self._trips.return_times(self.by_chance(self.found.options.seed))
        chance = "shuffled times" if self.events.carriers is None else "a Markov walk"
        return ReturnTimes(table, self.events.unit, chance)

    def size(self) -> str:
        events, nodes = counted(len(self.events), "event"), counted(len(self.network), "node")
        return f"record of {events} among {nodes}"

    def tables(self) -> dict[str, pd.DataFrame]:
        trips = self._trips.table(self._listed)
        return {"round_trips": trips, "return_times": self._return_times.table}

    def pictures(self) -> dict[str, Any]:
        return {"return_times": self._return_times}

    def figures(self) -> dict[str, Any]:
        events = self.events
        figures = {
            "count": len(events),
            "items": None if events.items is None else len(events.items),
            "tied_share": events.tied_share,
            "round_trips": len(self._trips),
            "median_duration": self._trips.median_duration,
            "within": events.within,
            "time_unit": events.unit,
        }
        return super().figures() | {"events": figures}

    def _in_words(self, duration: float) -> str:
        time = FrameTime(duration, self.events.unit or NO_UNIT)
        time = FrameTime.of_seconds(time.seconds) if time.seconds and time.seconds >= 1 else time
        return str(time._replace(length=float(f"{time.length:.3g}")))

    def findings(self) -> Iterator[str]:
        trips, within = self._trips, self.events.within
        bound = f" of at most {self._in_words(within)}" if within < np.inf else ""
        if not len(trips):
            yield f"No round trip{bound} happened in the order of time."
            return
        yield (
            f"The events hold {counted(len(trips), 'round trip')}{bound}, and half of the weight "
            f"on them is back within {self._in_words(trips.median_duration)}."
        )
        if len(self._listed) < len(trips):
            yield f"round_trips.csv has the {len(self._listed):,} heaviest; --all-cycles lists all."

    def methods(self) -> Iterator[str]:
        events = self.events
        if events.within < np.inf:
            yield f"Round trips counted if they took at most {self._in_words(events.within)}."
        if events.carriers is None:
            yield (
                f"Events of one instant did not feed each other; {percent(events.tied_share)} of "
                "the weight lay in such ties."
            )
        if self.found.options.bootstrap:
            parts = "blocks of time" if events.carriers is None else "whole items"
            yield f"The bootstrap resampled {parts}."

    def _shown(self, title: str, chosen: Ints) -> Table:
        rows = self._trips.table(chosen[:_SHOWN_TRIPS]).astype({"start": str, "end": str})
        return Table(title, rows.assign(nodes=list(map(path_text, rows["nodes"]))), _HEADINGS)

    def sections(self) -> Iterator[Section]:
        order = self._trips.heaviest
        if not len(order):
            return
        lists = {"The heaviest": order}
        if 0 < len(longer := order[self._trips.lengths[order] > 2]) < len(order):
            lists["The heaviest through three nodes or more"] = longer
        about = (
            "Each round trip happened in this order. round_trips.csv has the time of every hop, "
            "so you can find its rows in your file."
        )
        parts: list[Any] = [
            Paragraph(about),
            *([self._shown(title, chosen)] for title, chosen in lists.items()),
            Heading("Times of return"),
            Picture("return_times", "The weight on round trips, by their duration", "42rem"),
        ]
        yield Section("Trips", "Round trips", parts)
