"""`Course`: the modules of several stages under common numbers, and what happened between."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Mask, look_up, row_argmax, sum_by
from cyclemod._utils.caching import cached_property
from cyclemod.cycles.network import Names
from cyclemod.options import ALPHA
from cyclemod.search.matching import shared_nodes


@dataclass(frozen=True, eq=False)
class Course:
    """A stage is a period or a result. A module has one `track` in all stages."""

    stages: list[Any]
    nodes: Names
    #: Stage by node: the track, or -1.
    tracks: Ints
    #: A row for each module of each stage: `stage` as a position, `track`, the stage's own number
    #: as `module`, `name`, `size`, `weight`, `share`, `circulating`, `expected` and `kind`.
    modules: pd.DataFrame
    #: Stage by track: the number of independent events, if the weights tell it.
    observations: Floats | None
    #: Stage by node: the moves into that stage which the data's own error could explain.
    doubtful: Mask | None = None

    @cached_property
    def count(self) -> int:
        return int(self.tracks.max()) + 1

    @cached_property
    def sizes(self) -> Ints:
        """Stage by track."""
        return np.array([sum_by(row, None, self.count) for row in self.tracks])

    def steps(self) -> Iterator[tuple[int, Ints, Ints]]:
        """Yield each stage but the first, the tracks in which the nodes were last, and its own."""
        latest = self.tracks[0]
        for stage, row in enumerate(self.tracks[1:], 1):
            yield stage, latest, row
            latest = np.where(row < 0, latest, row)

    @cached_property
    def moves(self) -> pd.DataFrame:
        """A row for each node that is in another track than when it was last seen."""
        parts = []
        for stage, old, new in self.steps():
            nodes = np.flatnonzero((old >= 0) & (new >= 0) & (old != new))
            columns = {"node": nodes, "first": old[nodes], "second": new[nodes]}
            parts.append(pd.DataFrame({"stage": stage} | columns))
        return pd.concat(parts, ignore_index=True)

    @cached_property
    def changes(self) -> pd.DataFrame:
        """A row for each change of a `track`, at the first `stage` that shows it.

        A module that appears has split from the `other` if half of its nodes were last there, and
        is else born. One that vanishes has merged into the `other` if half of its nodes are next
        there, and has else ended. A pause in its events is none of these.
        """
        is_there, parts = self.sizes > 0, []
        has_been, will_be = (np.maximum.accumulate(is_there[::way])[::way] for way in (1, -1))
        following = self.tracks.copy()
        for later, row in pairwise(following[::-1]):
            row[row < 0] = later[row < 0]
        for stage, old, new in self.steps():
            came, went = (
                is_there[stage] > is_there[stage - 1],
                is_there[stage] < is_there[stage - 1],
            )
            appeared = self._bulks(stage, new, old)[came].assign(change="split")
            vanished = self._bulks(stage, self.tracks[stage - 1], following[stage])[went]
            for table, plain, is_pause, absent in (
                (appeared, "birth", has_been[stage - 1], slice(stage)),
                (vanished.assign(change="merge"), "end", will_be[stage], slice(stage, None)),
            ):
                is_plain = table["other"] < 0
                table.loc[is_plain, "change"] = plain
                table["real"] &= ~is_plain | self._is_missed(absent)[table["track"]]
                parts.append(table[~(is_plain & is_pause[table["track"]])])
        return pd.concat(parts, ignore_index=True)

    def _is_missed(self, stages: slice) -> Mask:
        """Say of each track whether chance would have given it an event in these stages."""
        if (counts := self.observations) is None:
            return np.zeros(self.count, bool)
        totals = counts.sum(axis=1)
        shares = counts.sum(axis=0) / np.maximum(totals @ (self.sizes > 0), FLOOR)
        return np.asarray(shares * totals[stages].sum() > np.log(2 * self.count / ALPHA))

    @cached_property
    def named_changes(self) -> pd.DataFrame:
        """The same, with the numbers and names that the modules have where they exist."""
        table = self.changes
        stage, is_new = (
            table["stage"].to_numpy(),
            table["change"].isin(["birth", "split"]).to_numpy(),
        )
        rows = self.modules.set_index(["track", "stage"])[["module", "name"]]
        # The other module may have had no event just then, and has the same name when it has.
        anywhere = rows.groupby("track").first()
        own, other = (
            rows.reindex(list(zip(table[column], stages.tolist(), strict=True)))
            .reset_index(drop=True)
            .fillna(anywhere.reindex(table[column]).reset_index(drop=True))
            .astype({"module": "Int64"})
            for column, stages in (("track", stage - ~is_new), ("other", stage - is_new))
        )
        other = other.set_axis(["other", "other_name"], axis=1)
        real = table["real"].astype("boolean").mask(np.full(len(table), self.observations is None))
        return pd.concat([table[["stage", "change"]], own, other, table["size"], real], axis=1)

    def _bulks(self, stage: int, own: Ints, others: Ints) -> pd.DataFrame:
        """Return for each track the other one that half of its nodes have, and if that is real."""
        tracks, sizes = np.arange(self.count), sum_by(own, None, self.count)
        bulks = np.full(self.count, -1)
        bulks[: own.max() + 1] = row_argmax(shared_nodes(own, others))
        in_bulk = np.where((others >= 0) & (others == look_up(bulks, own)), own, -1)
        shared = sum_by(in_bulk, None, self.count)
        bulks[(2 * shared < sizes) | (bulks == tracks)] = -1
        judged = np.where(look_up(bulks, own) < 0, own, in_bulk)
        doubted = 0 if self.doubtful is None else sum_by(judged, self.doubtful[stage], self.count)
        is_real = 2 * doubted < sum_by(judged, None, self.count)
        columns = {"track": tracks, "other": bulks, "size": sizes, "real": is_real}
        return pd.DataFrame({"stage": stage} | columns)
