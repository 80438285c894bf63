"""`Record`: each node's ties in every stage, which is a period or a result."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, offsets, rows_of, sum_by
from cyclemod.data.ties import Ties


@dataclass(frozen=True, eq=False)
class Record:
    """The entries stand node by node, and for each node stage by stage."""

    stages: int
    #: For each entry, its node times `stages` plus its stage.
    keys: Ints
    others: Ints
    weights: Floats
    variances: Floats

    @classmethod
    def of(cls, stages: Sequence[Ties], places: Sequence[Ints] | None = None) -> "Record":
        """`places` gives each stage's nodes their common numbers, if they have others there."""
        parts = []
        for stage, (weights, variances) in enumerate(stages):
            place = np.arange(weights.shape[0]) if places is None else places[stage]
            keys = place[rows_of(weights)].astype(np.int64) * len(stages) + stage
            others = place[weights.indices].astype(np.int32)
            parts.append((keys, others, weights.data, variances.data))
        columns = [np.concatenate(column) for column in zip(*parts, strict=True)]
        order = np.argsort(columns[0], kind="stable")
        return cls(len(stages), *(column[order] for column in columns))

    def observations(self, labels: Ints) -> Floats:
        """Return for each stage and module how many independent events its ties amount to."""
        nodes, stage = np.divmod(self.keys, self.stages)
        count, homes = int(labels.max()) + 1, labels[stage, nodes]
        cells = np.where(homes < 0, -1, stage * count + homes)
        weights, variances = (
            sum_by(cells, part, self.stages * count) for part in (self.weights, self.variances)
        )
        # An event is met from both ends.
        return np.asarray(weights**2 / np.maximum(2 * variances, FLOOR)).reshape(-1, count)

    def entries(self, nodes: Ints, since: Ints | int, until: Ints | int) -> tuple[Ints, Ints]:
        """Return the entries of some nodes in a range of stages, and their places in `nodes`."""
        low, high = (np.searchsorted(self.keys, nodes * self.stages + k) for k in (since, until))
        owners = np.repeat(np.arange(len(nodes)), high - low)
        return np.arange(len(owners)) + (low - offsets(high - low)[:-1])[owners], owners
