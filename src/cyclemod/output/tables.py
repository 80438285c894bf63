"""The tables of an analysis."""

import json

import numpy as np
import pandas as pd

from cyclemod.analysis import Analysis
from cyclemod.modules.result import optional_ints

#: cycles.csv lists the heaviest cycles up to this many, and up to this many nodes in all.
MOST_CYCLES, MOST_CYCLE_NODES = 200_000, 2_000_000
#: affiliations.csv leaves out values that are no more than rounding error.
SMALLEST_AFFILIATION = 1e-12


def nodes_table(analysis: Analysis) -> pd.DataFrame:
    results = analysis.results
    first = results.get("cmsm", next(iter(results.values()))).to_frame().reset_index()
    table = first[["node", "component", "pi"]].copy()
    for method, result in results.items():
        table[method] = optional_ints(result.labels)
    table["role"] = first["role"]
    table["affiliation"] = first.get("affiliation", np.nan)
    return table


def modules_table(analysis: Analysis) -> pd.DataFrame:
    tables = {method: result.summary() for method, result in analysis.results.items()}
    return pd.concat(tables, names=["method"]).reset_index()


def affiliations_table(analysis: Analysis) -> pd.DataFrame:
    table = analysis.results["cmsm"].affiliations()
    return table[table["affiliation"] > SMALLEST_AFFILIATION]


def cycles_table(analysis: Analysis) -> pd.DataFrame:
    cycles = analysis.cycles
    listed = np.cumsum(cycles.lengths[cycles.heaviest[:MOST_CYCLES]]) <= MOST_CYCLE_NODES
    table = cycles.to_frame(max(int(listed.sum()), 1))
    encode = json.JSONEncoder(ensure_ascii=False, default=str).encode
    return table.assign(nodes=[encode(path) for path in table["nodes"]])
