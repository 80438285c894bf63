"""The modules of several results, matched from each to the next, and the nodes that moved."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, optional_ints, sum_by, throughput
from cyclemod._utils.caching import cached_property
from cyclemod.cycles.network import Names
from cyclemod.io.stored.results import FACTS, Side
from cyclemod.measures.tracking.course import Course
from cyclemod.measures.tracking.numbering import Numbering
from cyclemod.measures.tracking.record import Record
from cyclemod.measures.tracking.support import Window, support
from cyclemod.options import ALPHA
from cyclemod.report.names import LEADERS, by_leaders


@dataclass(frozen=True, eq=False)
class Aligned:
    """Results on common nodes."""

    sides: Sequence[Side]
    titles: list[str]
    nodes: Names
    #: For each result, the position in `nodes` of each node of its network.
    places: list[Ints]
    #: None if some result's weights give no error, or if the results do not compare.
    record: Record | None

    def spread(self, stage: int, values: np.ndarray, missing: float) -> np.ndarray:
        found = np.full(len(self.nodes), missing)
        found[self.places[stage]] = values
        return found

    @cached_property
    def weights(self) -> Floats:
        """Result by node: the throughput, which is 0 where the result lacks the node."""
        own = (throughput(side.cycles.network.weights) for side in self.sides)
        return np.array([self.spread(stage, weights, 0.0) for stage, weights in enumerate(own)])

    def between(self, stage: int, table: pd.DataFrame) -> pd.DataFrame:
        """Say in each row which two results it is of."""
        return table.assign(before=self.titles[stage - 1], after=self.titles[stage])


@dataclass(frozen=True, eq=False)
class Matched:
    """One method's modules."""

    aligned: Aligned
    method: str

    @cached_property
    def _labels(self) -> list[Ints]:
        columns = (
            side.modules[self.method].fillna(-1).to_numpy(int) for side in self.aligned.sides
        )
        return [self.aligned.spread(stage, labels, -1) for stage, labels in enumerate(columns)]

    @cached_property
    def _tracks(self) -> Ints:
        numbering, rows = Numbering(len(self.aligned.nodes)), []
        for labels in self._labels:
            rows.append(numbering.proposed(labels))
            numbering.accept(rows[-1])
        return np.array(rows)

    @cached_property
    def _p_values(self) -> Floats:
        """Stage by node; NaN unless the node moved from one module to another, and was tested."""
        found, tracks = np.full(self._tracks.shape, np.nan), self._tracks
        if (record := self.aligned.record) is None:
            return found
        for stage in range(1, len(tracks)):
            window = Window(stage - 1, stage, stage + 1)
            moves = support(record, tracks[stage - 1], tracks[stage], window)
            found[stage, moves.nodes] = moves.p_values
        return found

    def _modules(self, stage: int) -> pd.DataFrame:
        side, labels = self.aligned.sides[stage], self._labels[stage]
        weights = self.aligned.weights[stage]
        nodes = pd.DataFrame({"module": labels, "track": self._tracks[stage], "weight": weights})
        nodes = nodes[labels >= 0].sort_values("weight", ascending=False, kind="stable")
        groups = nodes.groupby(["module", "track"])["weight"]
        table = groups.agg(size="size", weight="sum").reset_index()
        facts = side.facts[side.facts["method"] == self.method].set_index("module")
        table = table.join(facts[list(FACTS)], on="module").astype({"name": object})
        if table["name"].isna().any():  # The first release gave no names.
            leaders = nodes.groupby("module").head(LEADERS).groupby("module").groups
            names = {
                k: by_leaders(list(map(str, self.aligned.nodes[v]))) for k, v in leaders.items()
            }
            table["name"] = table["name"].fillna(table["module"].map(names))
        return table.assign(stage=stage, share=table["weight"] / weights.sum())

    @cached_property
    def course(self) -> Course:
        aligned, tracks = self.aligned, self._tracks
        modules = pd.concat(map(self._modules, range(len(tracks))), ignore_index=True)
        observations = aligned.record.observations(tracks) if aligned.record else None
        has_edges = aligned.weights > 0
        # A node that comes or goes has not moved.
        doubtful = ~(self._p_values < ALPHA) & has_edges & np.roll(has_edges, 1, axis=0)
        return Course(aligned.titles, aligned.nodes, tracks, modules, observations, doubtful)

    @cached_property
    def _by_stage(self) -> list[pd.DataFrame]:
        modules = self.course.modules
        return [modules[modules["stage"] == stage] for stage in range(len(self._tracks))]

    @cached_property
    def matches(self) -> pd.DataFrame:
        tables = []
        for stage, pair in enumerate(pairwise(self._by_stage), 1):
            first, second = (rows[["track", "module", "size", "name"]] for rows in pair)
            table = first.merge(second, "outer", "track", suffixes=("_first", "_second"))
            table = table.sort_values(["module_first", "module_second"])
            old, new = self._tracks[stage - 1 : stage + 1]
            shared = sum_by(np.where(old == new, old, -1), None, self.course.count)[table["track"]]
            sizes = {
                name: table[name].fillna(0).astype(int) for name in ("size_first", "size_second")
            }
            columns = {
                **{end: table[f"module_{end}"].astype("Int64") for end in ("first", "second")},
                **sizes,
                "shared": shared,
                "jaccard": shared / (sizes["size_first"] + sizes["size_second"] - shared),
                **{name: table[name] for name in ("name_first", "name_second")},
            }
            tables.append(self.aligned.between(stage, pd.DataFrame(columns)))
        return pd.concat(tables, ignore_index=True)

    @cached_property
    def moved(self) -> pd.DataFrame:
        return pd.concat(map(self._moved, range(1, len(self._tracks))), ignore_index=True)

    def _moved(self, stage: int) -> pd.DataFrame:
        aligned, stages = self.aligned, {"first": stage - 1, "second": stage}
        was, is_there = (aligned.spread(k, np.array(True), False) for k in stages.values())
        nodes = np.flatnonzero((self._tracks[stage - 1] != self._tracks[stage]) | (was != is_there))
        labels = {end: self._labels[k][nodes] for end, k in stages.items()}
        names = {
            f"name_{end}": self._by_stage[k]
            .set_index("module")["name"]
            .reindex(labels[end])
            .to_numpy()
            for end, k in stages.items()
        }
        p_values = self._p_values[stage, nodes]
        columns = {
            "node": pd.Series(aligned.nodes[nodes], dtype=object),
            **{end: optional_ints(modules) for end, modules in labels.items()},
            "change": np.select([~was[nodes], ~is_there[nodes]], ["added", "removed"], "moved"),
            **names,
            "p_value": p_values,
            "real": pd.arrays.BooleanArray(p_values < ALPHA, np.isnan(p_values)),
        }
        return aligned.between(stage, pd.DataFrame(columns))

    @property
    def changes(self) -> pd.DataFrame:
        table, titles = self.course.named_changes, np.array(self.aligned.titles, object)
        stages = table["stage"].to_numpy(int)
        return table.drop(columns="stage").assign(before=titles[stages - 1], after=titles[stages])

    @property
    def modules(self) -> pd.DataFrame:
        table = self.course.modules
        table = table.assign(result=np.array(self.aligned.titles, object)[table["stage"]])
        return table[["result", "module", "track", "name", "size", "weight", "share", *FACTS[1:]]]
