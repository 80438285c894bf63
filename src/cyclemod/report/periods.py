"""The modules of each period, with their names and figures."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, sum_by, throughput
from cyclemod._utils.threads import in_threads
from cyclemod._utils.words import counted, joined
from cyclemod.data.data import Period
from cyclemod.measures.tracking.course import Course
from cyclemod.measures.tracking.periods import modules_by_period
from cyclemod.measures.tracking.record import Record
from cyclemod.measures.tracking.support import LEAST_SHIFT
from cyclemod.measures.verdict import Circulation
from cyclemod.options import ALPHA, Threaded
from cyclemod.report.view import View


def course_of_periods(periods: list[Period], whole: View, options: Threaded) -> Course:
    assert whole.result is not None
    record = Record.of([period.ties for period in periods])
    tracks = modules_by_period(periods, record, whole.result, options.threads)
    names = _names(tracks, whole)

    def rows(stage: int) -> pd.DataFrame:
        labels, gauge, count = tracks[stage], periods[stage].gauge(), len(names)
        shares = gauge.circulating(labels, count), gauge.expected(labels, count, options.seed)
        weights = sum_by(labels, throughput(periods[stage].network.weights), count)
        columns = {
            **{"stage": stage, "track": np.arange(count), "module": np.arange(count)},
            **{"name": names, "size": sum_by(labels, None, count)},
            **{"weight": weights, "share": weights / weights.sum()},
            **{"circulating": shares[0], "expected": shares[1]},
            "kind": Circulation(*shares, gauge.basis).kinds,
        }
        return pd.DataFrame(columns).query("size > 0")

    modules = pd.concat(in_threads(rows, range(len(periods)), options.threads), ignore_index=True)
    stages, nodes = [period.name for period in periods], periods[0].network.nodes
    return Course(stages, nodes, tracks, modules, record.observations(tracks))


def _names(tracks: Ints, whole: View) -> list[str]:
    """A module that the whole lacks is named by the nodes of its first period."""
    names = dict(enumerate(whole.names))
    for labels in tracks:
        if new := set(np.unique(labels).tolist()) - {-1, *names}:
            there = replace(whole, labels=labels, result=None).names
            names |= {module: there[module] for module in new}
    return [names[module] for module in range(len(names))]


def period_tables(course: Course) -> dict[str, pd.DataFrame]:
    names = pd.Series(course.stages).to_numpy()

    def by_period(table: pd.DataFrame) -> pd.DataFrame:
        return table.assign(stage=names[table["stage"]]).rename(columns={"stage": "period"})

    stages, nodes = np.nonzero(course.tracks >= 0)
    members = {"stage": stages, "node": course.nodes[nodes], "module": course.tracks[stages, nodes]}
    titles = course.modules.groupby("module")["name"].first()
    moves = course.moves.rename(columns={"first": "from", "second": "to"})
    moves["node"] = course.nodes[moves["node"]]
    moves = moves.assign(name_from=moves["from"].map(titles), name_to=moves["to"].map(titles))
    return {
        "periods": by_period(pd.DataFrame(members)),
        "period_modules": by_period(course.modules.drop(columns="track")),
        "period_moves": by_period(moves),
        "module_changes": by_period(course.named_changes),
    }


def _real_changes(course: Course) -> "pd.Series[int]":
    """Count the changes of each kind that are beyond chance."""
    return course.changes[course.changes["real"]]["change"].value_counts().sort_index()


def period_figures(course: Course) -> dict[str, object]:
    """Return what summary.json says."""
    return {
        "names": course.stages,
        "modules": np.count_nonzero(course.sizes, axis=1),
        "moves": len(course.moves),
        "moved_nodes": course.moves["node"].nunique(),
        "changes": _real_changes(course).to_dict(),
    }


def about_periods(course: Course) -> Iterator[str]:
    stages, moved = course.stages, course.moves["node"].nunique()
    changes = _real_changes(course)
    how = (
        f"{counted(moved, 'node')} of {len(course.nodes):,} changed" if moved else "no node changed"
    )
    yield f"In {len(stages):,} periods from {stages[0]} to {stages[-1]}, {how} module."
    if len(changes):
        yield f"The modules had {joined([counted(n, str(kind)) for kind, n in changes.items()])}."


def method_of_periods(course: Course) -> str:
    return (
        f"The modules were followed through {len(course.stages):,} periods. Nodes changed module "
        f"only where the odds of their ties to the new one rose {LEAST_SHIFT}-fold or more, and "
        f"beyond chance (likelihood-ratio test at {ALPHA}, with Bonferroni's correction)."
    )
