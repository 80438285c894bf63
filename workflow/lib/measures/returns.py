"""What is said to come back."""

from itertools import pairwise

import numpy as np

from common.settings import Settings
from cyclemod import audit
from measures.trial import Trial

#: Rings count as found among this many times as many of the heaviest cycles.
_ROOM = 1.5


def verdict(trial: Trial) -> Settings:
    """Give the shares of the answer's modules that get each verdict."""
    labels = zip(trial.network.nodes, trial.answer.levels[0].tolist(), strict=True)
    groups = {node: label for node, label in labels if label >= 0}
    kinds = audit(trial.network, groups, trial.run.seed, threads=1)["kind"]
    return {"returning": np.mean(kinds == "returning"), "one_way": np.mean(kinds == "one-way")}


def circulation(trial: Trial) -> Settings:
    """Give the share of the whole input's weight that comes back, and that by chance."""
    whole = audit(trial.network, [set(trial.network.nodes)], trial.run.seed, threads=1).iloc[0]
    return {"circulating": whole["circulating"], "expected": whole["expected"]}


def _edges(nodes: list[int]) -> frozenset[tuple[int, int]]:
    return frozenset(pairwise([*nodes, nodes[0]]))


def rings(trial: Trial) -> Settings:
    """Look for the planted rings among the cycles of three or more nodes."""
    true, impossible = (set(map(_edges, trial.case.known(key))) for key in ("rings", "impossible"))
    table = trial.cycles.to_frame().sort_values("weight", ascending=False, kind="stable")
    listed = list(map(_edges, table.loc[table["closed"] & (table["length"] > 2), "nodes"]))
    return {
        "rings_found": len(true.intersection(listed[: int(_ROOM * len(true))])) / len(true),
        "impossible_listed": len(impossible.intersection(listed)) / len(impossible),
        "cycles_listed": len(listed),
    }
