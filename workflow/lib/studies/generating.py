"""A study's first stage, for an input that is generated."""

import inspect
from dataclasses import replace

import pandas as pd

from common.settings import Settings
from cyclemod import InputError, Network, read_any
from plumbing.catalogue import GENERATORS, function
from studies.records import Case


def _is_random(kind: str) -> bool:
    return "seed" in inspect.signature(function(GENERATORS, kind)).parameters


def generate(kind: str, seed: int = 0, **arguments: object) -> Case:
    try:
        case: Case = function(GENERATORS, kind)(*[seed] * _is_random(kind), **arguments)
    except TypeError as error:
        raise InputError(f"cannot generate {kind}: {error}") from None
    return case


def generated(source: Settings) -> list[Case]:
    """A random input is drawn afresh for each seed, unless it has a seed of its own."""
    how, is_series = source["generate"], source["kind"] == "sequence"
    is_drawn, cases = _is_random(how["kind"]) and "seed" not in how, []
    for seed in source["seeds"] if is_drawn or is_series else source["seeds"][:1]:
        case = generate(**{"seed": seed} | how)
        if isinstance(case.data, Network) != (source["kind"] == "network"):
            raise InputError(
                f"`read` does not fit {how['kind']}: a series needs `sequence`, events need "
                "`time`, and a network takes neither"
            )
        data = read_any(case.data, **{"seed": seed if is_series else None} | source["read"])
        cases.append(replace(case, data=data, draw=seed if is_drawn else None))
    return cases


def as_table(data: Network | pd.DataFrame) -> pd.DataFrame:
    """Return what a generator gave as a table, which for a network is its edge list."""
    if not isinstance(data, Network):
        return data
    edges, names = data.weights.tocoo(), data.nodes
    return pd.DataFrame(
        {"source": names[edges.row], "target": names[edges.col], "weight": edges.data}
    )
