"""A study's fourth stage: hold each answer against the known groups, and against a longer run."""

from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from scipy.stats.contingency import crosstab
from sklearn.metrics import adjusted_mutual_info_score

from common.arrays import Ints
from common.settings import Settings
from studies.records import Answer, Case

_FIRST_COLUMNS = ["input", "steps", "seed", "method", "modules", "ami", "agreement", "qbar", "q"]
#: A group counts as found above this Jaccard overlap, which at most one module can exceed.
_FOUND = 0.5


def _found_as(groups: Ints, labels: Ints) -> Ints:
    """Return for each group the module that it was found as, or -1."""
    (names, modules), shared = crosstab(groups, labels)
    jaccard = shared / (shared.sum(axis=1)[:, None] + shared.sum(axis=0) - shared)
    return np.where(jaccard.max(axis=1) > _FOUND, modules[jaccard.argmax(axis=1)], -1)[names >= 0]


def _count(labels: Ints) -> int:
    return len(np.unique(labels[labels >= 0]))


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
        pairs = [(ami(truth, own), truth, own) for own in answer.levels for truth in case.levels]
        row["ami"], truth, labels = max(pairs, key=lambda pair: pair[0])
        row["right_count"] = int(_count(labels[truth >= 0]) == _count(truth))
    row.setdefault("modules", _count(labels))
    if case.decoys is not None and case.levels is not None:
        decoys = _found_as(case.decoys, labels)
        row["decoys_reported"] = np.mean(decoys >= 0)
        if answer.significant is not None:
            passed = np.append(answer.significant, False)
            row["decoys_significant"] = passed[decoys].mean()
            row["groups_significant"] = passed[_found_as(case.levels[0], labels)].mean()
    return row


def _longest(answer: Answer, rivals: list[Answer]) -> Answer | None:
    """Return the longest of the other answers, from another seed if there is one."""
    others = [rival for rival in rivals if rival is not answer and rival.levels]
    longest = max(others, key=lambda own: (own.steps, own.seed != answer.seed), default=None)
    return longest if longest and answer.levels and longest.steps >= answer.steps else None


def score_rows(
    name: str, cases: dict[int, Case], answers: list[Answer], measured: dict[Any, Settings]
) -> Iterator[Settings]:
    """Yield a row for each answer on one input. Only those on the same data are compared."""
    rivals = defaultdict(list)
    for answer in answers:
        rivals[answer.method, cases[answer.seed].draw].append(answer)
    for answer in answers:
        longest = _longest(answer, rivals[answer.method, cases[answer.seed].draw])
        agreement = ami(longest.levels[0], answer.levels[0]) if longest else np.nan
        keys = {"input": name, "steps": answer.steps, "seed": answer.seed, "method": answer.method}
        row = keys | {"agreement": agreement} | score_answer(cases[answer.seed], answer)
        yield row | measured.get((answer.seed, answer.steps, answer.method), {})


def scores_table(rows: list[Settings], methods: list[str]) -> pd.DataFrame:
    """Order the rows as the config lists the inputs and the methods."""
    table = pd.DataFrame(rows)
    table = table.reindex(columns=list(dict.fromkeys([*_FIRST_COLUMNS, *table])))
    inputs = pd.factorize(table["input"])[0]
    order = np.lexsort((table["method"].map(methods.index), table["seed"], table["steps"], inputs))
    return table.iloc[order].reset_index(drop=True)
