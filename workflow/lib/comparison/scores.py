"""Score the answers against the known groups."""

from typing import Any

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_mutual_info_score

from comparison.answers import Answer
from comparison.cases import Case
from cyclemod._utils.arrays import Ints, renumber
from cyclemod.modules.matching import shared_nodes

#: A group counts as found above this Jaccard overlap, which at most one module can exceed.
_FOUND = 0.5


def _found_as(groups: Ints, labels: Ints) -> Ints:
    """Return for each group the module that it was found as, or -1."""
    shared = shared_nodes(groups, labels).toarray()
    jaccard = shared / (shared.sum(axis=1)[:, None] + np.bincount(labels) - shared)
    return np.where(jaccard.max(axis=1) > _FOUND, jaccard.argmax(axis=1), -1)


def _ami(truth: Ints, labels: Ints) -> float:
    return float(adjusted_mutual_info_score(truth[truth >= 0], labels[truth >= 0]))


def score_answer(case: Case, answer: Answer) -> dict[str, Any]:
    """Score the level nearest to a level of the truth, which favours methods that offer several."""
    row = {"seconds": answer["seconds"], "levels": len(answer["levels"])}
    levels = [renumber(np.array(level)) for level in answer["levels"]]
    if not levels:
        return row
    agreement = [max(_ami(truth, labels) for truth in case.levels) for labels in levels]
    labels = levels[int(np.argmax(agreement))]
    row |= {"ami": max(agreement), "modules": labels.max() + 1}
    if case.decoys.max() >= 0:
        decoys = _found_as(case.decoys, labels)
        row["decoys_reported"] = np.mean(decoys >= 0)
        if "significant" in answer:
            passed = np.append(answer["significant"], False)
            row["decoys_significant"] = passed[decoys].mean()
            row["groups_significant"] = passed[_found_as(case.levels[0], labels)].mean()
    return row


def summarize_scores(scores: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each family and method. `answered` is the share of runs with an answer."""
    rates = [name for name in scores if name.startswith(("decoys_", "groups_"))]
    grouped = scores.groupby(["family", "method"], sort=False)
    table = grouped.agg(
        answered=("ami", lambda values: values.notna().mean()),
        ami=("ami", "mean"),
        ami_sd=("ami", "std"),
        seconds=("seconds", "median"),
    )
    return table.join(grouped[rates].mean()).reset_index()
