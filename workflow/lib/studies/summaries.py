"""Sum up a study's scores over the seeds, and then over the inputs."""

import pandas as pd

#: These say too little of how right an answer is to get a picture.
_DESCRIPTIVE = ("modules", "right_count", "agreement", "qbar", "q", "levels", "significant_modules")


def _longest(scores: pd.DataFrame) -> pd.DataFrame:
    by_steps = scores.sort_values("steps", kind="stable")
    return by_steps.drop_duplicates(["input", "seed", "method"], keep="last").sort_index()


def means_table(scores: pd.DataFrame) -> pd.DataFrame:
    """Return a row for each input, method and figure, from the longest runs that have it."""
    runs = _longest(scores).drop(columns=["steps", "seed", "error"], errors="ignore")
    long = runs.melt(["input", "method"], var_name="figure").dropna()
    values = (
        long["value"]
        .astype(float)
        .groupby([long[k] for k in ("figure", "input", "method")], sort=False)
    )
    table = values.agg(runs="count", mean="mean", sd="std", lowest="min", highest="max")
    return table.reset_index()


def shown_figures(means: pd.DataFrame) -> list[str]:
    """Return the figures that judge the answers, or else the agreement between runs."""
    present = list(means["figure"].unique())
    judging = [figure for figure in present if figure not in _DESCRIPTIVE]
    return judging or [figure for figure in ("agreement", "modules") if figure in present]


def is_sweep(scores: pd.DataFrame) -> bool:
    return bool(scores.duplicated(["input", "seed", "method"]).any())


def summary_table(scores: pd.DataFrame) -> pd.DataFrame:
    """Sum up each method's longest runs on the labelled inputs. A failed run counts as AMI 0.

    Else a method would gain by failing on the hard inputs.
    """
    labelled = scores[scores.groupby("input")["ami"].transform("count") > 0]
    rows = []
    for method, runs in _longest(labelled).groupby("method", sort=False):
        by_input = runs["ami"].fillna(0).groupby(runs["input"], sort=False)
        means, spread, failures = by_input.mean(), by_input.std().mean(), runs["ami"].isna().sum()
        rows.append(
            (method, len(means), means.mean(), means.min(), means.idxmin(), spread, failures)
        )
    columns = ["method", "inputs", "mean", "worst", "worst_input", "spread", "failures"]
    return pd.DataFrame(rows, columns=columns)
