"""A study's fifth stage: hold each answer against the known groups, and against a longer run."""

from collections.abc import Iterator
from functools import cache

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_mutual_info_score

from cyclemod._utils.arrays import Ints, renumber
from cyclemod.data.series.kinetics.kinetics import Kinetics
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.options import METHODS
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


def _of_items(case: Case, answer: Answer, labels: Ints) -> Ints:
    """Return the module of each node, or that which frames.csv gives each frame of a series."""
    if not isinstance(case.data, Trajectories):
        return labels
    is_smoothed = answer.partition is not None and METHODS[answer.partition.method].is_whole
    return Kinetics(case.data, labels, is_smoothed).of_frames


def score_answer(case: Case, answer: Answer) -> Settings:
    """Score the level nearest to a level of the truth, which favours methods that offer several."""
    row = {"levels": len(answer.levels)} | answer.figures
    if not answer.levels:
        return row
    labels = answer.levels[0]
    if case.levels is not None:
        found = (_of_items(case, answer, level) for level in answer.levels)
        scores = [max(ami(truth, items) for truth in case.levels) for items in found]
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


def _longest(answer: Answer, rivals: list[Answer]) -> Answer | None:
    """Return the longest of the other answers, from another seed if there is one."""
    others = [rival for rival in rivals if rival is not answer and rival.levels]
    longest = max(others, key=lambda own: (own.steps, own.seed != answer.seed), default=None)
    return longest if longest and answer.levels and longest.steps >= answer.steps else None


def score_rows(
    name: str, cases: list[Case], answers: list[Answer], seeds: list[int]
) -> Iterator[Settings]:
    """Yield a row for each answer on one input."""

    @cache  # The frames of a series take a fit, and the longest answer is asked for often.
    def items(answer: Answer) -> Ints:
        return _of_items(case_of(cases, seeds, answer.seed), answer, answer.levels[0])

    for answer in answers:
        case = case_of(cases, seeds, answer.seed)
        # The seeds of a series share its frames, though not always its states.
        rivals = [
            other
            for other in answers
            if other.method == answer.method
            and (isinstance(case.data, Trajectories) or case_of(cases, seeds, other.seed) is case)
        ]
        longest = _longest(answer, rivals)
        agreement = ami(items(longest), items(answer)) if longest else np.nan
        keys = {"input": name, "steps": answer.steps, "seed": answer.seed, "method": answer.method}
        yield keys | {"agreement": agreement} | score_answer(case, answer)


def summary_table(scores: pd.DataFrame) -> pd.DataFrame:
    """Sum up each method's longest runs on the labelled inputs. A failed run counts as AMI 0.

    Else a method would gain by failing on the hard inputs.
    """
    labelled = scores[scores.groupby("input")["ami"].transform("count") > 0]
    runs = labelled.sort_values("steps", kind="stable").drop_duplicates(
        ["input", "seed", "method"], keep="last"
    )
    rows = []
    for method, own in runs.sort_index().groupby("method", sort=False):
        by_input = own["ami"].fillna(0).groupby(own["input"], sort=False)
        means = by_input.mean()
        rows.append(
            (
                method,
                len(means),
                means.mean(),
                means.min(),
                means.idxmin(),
                by_input.std().mean(),
                own["ami"].isna().sum(),
            )
        )
    columns = ["method", "inputs", "mean", "worst", "worst_input", "spread", "failures"]
    return pd.DataFrame(rows, columns=columns)


def scores_table(rows: list[Settings], methods: list[str]) -> pd.DataFrame:
    """Order the rows as the config lists the inputs and the methods."""
    table = pd.DataFrame(rows)
    table = table.reindex(columns=list(dict.fromkeys([*_FIRST_COLUMNS, *table])))
    inputs = pd.factorize(table["input"])[0]
    order = np.lexsort((table["method"].map(methods.index), table["seed"], table["steps"], inputs))
    return table.iloc[order]
