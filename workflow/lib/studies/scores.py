"""A study's fifth stage: hold each answer against the known groups, and against a longer run."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_mutual_info_score

from cyclemod._utils.arrays import Ints, look_up, renumber
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.search.matching import shared_nodes
from studies.records import Answer, Case, Settings, case_of

_FIRST_COLUMNS = ["input", "steps", "seed", "method", "modules", "ami", "agreement", "qbar", "q"]
#: A group counts as found above this Jaccard overlap, which at most one module can exceed.
_FOUND = 0.5


def _found_as(groups: Ints, labels: Ints) -> Ints:
    """Return for each group the module that it was found as, or -1."""
    shared = shared_nodes(groups, labels).toarray()
    jaccard = shared / (shared.sum(axis=1)[:, None] + np.bincount(labels) - shared)
    return np.where(jaccard.max(axis=1) > _FOUND, jaccard.argmax(axis=1), -1)


def ami(truth: Ints, labels: Ints) -> float:
    """Take the items that have a group. Those in no module count as one more module."""
    return float(adjusted_mutual_info_score(truth[truth >= 0], labels[truth >= 0]))


def score_answer(case: Case, answer: Answer) -> Settings:
    """Score the level nearest to a level of the truth, which favours methods that offer several."""
    row = {"levels": len(answer.levels)} | answer.figures
    if not answer.levels:
        return row
    labels = answer.levels[0]
    if case.levels is not None:
        items = case.data.frames if isinstance(case.data, Trajectories) else np.arange(len(labels))
        scores = [
            max(ami(truth, look_up(level, items)) for truth in case.levels)
            for level in answer.levels
        ]
        labels, row["ami"] = answer.levels[int(np.argmax(scores))], max(scores)
    row.setdefault("modules", renumber(labels).max() + 1)
    if case.decoys is not None and case.levels is not None:
        decoys = _found_as(case.decoys, labels)
        row["decoys_reported"] = np.mean(decoys >= 0)
        if answer.significant is not None:
            passed = np.append(answer.significant, False)
            row["decoys_significant"] = passed[decoys].mean()
            row["groups_significant"] = passed[_found_as(case.levels[0], labels)].mean()
    return row


def _agreement(answer: Answer, rivals: list[Answer]) -> float:
    """Return the AMI with the longest of the other answers, from another seed if there is one."""
    others = [rival for rival in rivals if rival is not answer and rival.levels]
    if not (others and answer.levels):
        return np.nan
    longest = max(others, key=lambda other: (other.steps, other.seed != answer.seed))
    return ami(longest.levels[0], answer.levels[0]) if longest.steps >= answer.steps else np.nan


def score_rows(
    name: str, cases: list[Case], answers: list[Answer], seeds: list[int]
) -> Iterator[Settings]:
    """Yield a row for each answer on one input."""
    for answer in answers:
        case = case_of(cases, seeds, answer.seed)
        rivals = [
            other
            for other in answers
            if other.method == answer.method and case_of(cases, seeds, other.seed) is case
        ]
        keys = {"input": name, "steps": answer.steps, "seed": answer.seed, "method": answer.method}
        yield keys | {"agreement": _agreement(answer, rivals)} | score_answer(case, answer)


def scores_table(rows: list[Settings], methods: list[str]) -> pd.DataFrame:
    """Order the rows as the config lists the inputs and the methods."""
    table = pd.DataFrame(rows)
    table = table.reindex(columns=list(dict.fromkeys([*_FIRST_COLUMNS, *table])))
    inputs = pd.factorize(table["input"])[0]
    order = np.lexsort((table["method"].map(methods.index), table["seed"], table["steps"], inputs))
    return table.iloc[order]
