"""The comparison's tables, from the scores of its study."""

import pandas as pd


def by_family(scores: pd.DataFrame) -> pd.DataFrame:
    """Name the inputs of the sweep over mixing by their family, and keep the mixing apart."""
    mixing = pd.to_numeric(scores["input"].str.extract(r"^uneven_([\d.e-]+)$")[0])
    family = scores["input"].where(mixing.isna(), "uneven")
    shown = scores.drop(columns=["input", "steps", "agreement"])
    return pd.concat([family.rename("family"), mixing.rename("mixing"), shown], axis=1)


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
