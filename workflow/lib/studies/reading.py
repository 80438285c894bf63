"""A study's first stage, for an input from files."""

from pathlib import Path

import pandas as pd

from common.settings import Settings
from cyclemod import Cycles, InputError, Trajectories, read_any
from studies.records import Case


def rows_where(path: str, where: Settings) -> pd.DataFrame:
    """Return the rows of a CSV file that have these values."""
    table = pd.read_csv(path, converters=dict.fromkeys(where, str.strip))
    for column, value in where.items():
        if column not in table or not (is_chosen := table[column] == str(value)).any():
            raise InputError(f"{path} has no row whose {column!r} is {str(value)!r}")
        table = table[is_chosen].drop(columns=column)
    return table.reset_index(drop=True)


def read_cases(source: Settings) -> list[Case]:
    """The seed makes the states of measurements, so they are read for each unless it is given."""
    paths, where, options = source["paths"], source["where"], source["read"]
    given = [rows_where(path, where) if where else Path(path) for path in paths]
    data = given if len(given) > 1 else given[0]
    first, *others = source.get("seeds", [None])
    read = [read_any(data, **{"seed": first} | options)]
    if isinstance(read[0], Cycles):
        raise InputError(f"{paths[0]} holds saved cycles, and a study finds its own")
    if isinstance(read[0], Trajectories) and read[0].values is not None and "seed" not in options:
        read += [read_any(data, seed=seed, **options) for seed in others]
    cases = list(map(Case, read))
    print(*cases[0].data.notes, sep="\n")
    return [Case(cases[0].data.largest_component())] if source["component"] == "largest" else cases
