"""The cycles on the page, and how many were found in all."""

from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, first_of_each, fitting, sum_by
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import common_label, select
from cyclemod.report.analysis import Analysis
from cyclemod.report.page.node_data import rounded
from cyclemod.report.showcase import showcase
from cyclemod.report.view import View

#: The best cycles of all, and those of each module and node. Half of them may be reversals.
_BEST, _OF_EACH = 1000, 6
#: The page has room for so many cycles, with so many nodes together.
_MOST_CYCLES, _MOST_NODES, _MODULE_CYCLES = 12_000, 80_000, 500


def node_cycles(analysis: Analysis, views: list[View], nodes: Ints) -> list[dict[str, Any]]:
    """Return the best of all, of each node and of each module, with rows of the table for nodes."""
    cycles, best = analysis.cycles, showcase(analysis.cycles)
    if not len(best):
        return []
    rows = np.full(len(cycles.network), -1)
    rows[nodes] = np.arange(len(nodes))
    starts, members = select(cycles.starts, cycles.nodes, best)
    # Where room is short, the busy nodes and the heavy modules are served first.
    owners = [(rows[members], np.repeat(np.arange(len(best)), np.diff(starts)))]
    owners += [(common_label(starts, members, view.labels), np.arange(len(best))) for view in views]
    urgency = np.where(np.arange(len(best)) < _BEST, 0, np.inf)
    for ranks, cycle in owners:
        firsts = first_of_each(ranks, _OF_EACH)
        firsts = firsts[ranks[firsts] >= 0]
        np.minimum.at(urgency, cycle[firsts], ranks[firsts])
    wanted = np.argsort(urgency, kind="stable")[: np.isfinite(urgency).sum()]
    chosen = best[
        np.sort(wanted[: fitting(cycles.lengths[best[wanted]], _MOST_CYCLES, _MOST_NODES)])
    ]
    index = cycles.network.index
    table = Cycles.table(cycles, lambda *_: chosen)  # An open flow's own table adds its paths.
    paths = [rows[[index[name] for name in path]].tolist() for path in table["nodes"]]
    return [cycle for cycle in _described(table, paths) if min(cycle["path"]) >= 0]


def module_cycles(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Half are the heaviest shuttles, and half the heaviest that pass three modules or more."""
    table = table.sort_values("weight", ascending=False, kind="stable")
    table = table.groupby(table["length"] > 2).head(_MODULE_CYCLES)
    return _described(table, list(table["nodes"]))


def counts_through(cycles: Cycles) -> Ints:
    """Return for each node the number of cycles that pass it."""
    return np.bincount(cycles.nodes, minlength=len(cycles.network))


def counts_inside(cycles: Cycles, view: View) -> Ints:
    if not len(cycles):
        return np.zeros(view.count, int)
    return sum_by(common_label(cycles.starts, cycles.nodes, view.labels), None, view.count)


def _without_reversals(paths: list[list[Any]]) -> list[int]:
    """Return the positions of the cycles whose reversal does not come earlier."""
    firsts: dict[frozenset[Any], int] = {}
    for position, path in enumerate(paths):
        steps = zip(path, [*path[1:], path[0]], strict=True)
        firsts.setdefault(frozenset(map(frozenset, steps)), position)
    return list(firsts.values())


def _described(table: pd.DataFrame, paths: list[list[int]]) -> list[dict[str, Any]]:
    weights, nets = (rounded(table[name].to_numpy(float)) for name in ("weight", "net"))
    return [
        {"path": paths[k], "weight": weights[k], "net": nets[k]} for k in _without_reversals(paths)
    ]
