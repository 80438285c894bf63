"""The tables of an analysis."""

import json

import numpy as np
import pandas as pd

from cyclemod.analysis import Analysis
from cyclemod.modules.modules import optional_ints

#: cycles.csv stays quick to write: it lists at most so many cycles, and so many nodes in all.
MOST_CYCLES, MOST_CYCLE_NODES = 200_000, 2_000_000
#: affiliations.csv leaves out values that are no more than rounding error.
SMALLEST_AFFILIATION = 1e-12

as_json = json.JSONEncoder(ensure_ascii=False, default=str).encode


def all_tables(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """Return each table that this analysis has, by its file's stem."""
    tables = {"nodes": _nodes(analysis), "modules": _modules(analysis), "cycles": _cycles(analysis)}
    if analysis.leading.fuzzy is not None:
        table = analysis.leading.affiliations()
        tables["affiliations"] = table[table["affiliation"] > SMALLEST_AFFILIATION]
    scans = {name: r.scan for name, r in analysis.results.items() if r.scan is not None}
    if scans:
        tables["scan"] = by_method(scans)
    if analysis.intervals is not None:
        tables["intervals"] = analysis.intervals
    if times := analysis.times:
        tables["dwell_times"] = by_method({name: own.dwell for name, own in times.items()})
        tables["passage_times"] = by_method({name: own.passage for name, own in times.items()})
    return tables


def by_method(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    joined = pd.concat(tables, names=["method", None]).reset_index("method")
    return joined.reset_index(drop=True)


def _nodes(analysis: Analysis) -> pd.DataFrame:
    first, known = analysis.leading.to_frame(), analysis.known
    table = first[["component", "pi"]].copy()
    for method, result in analysis.results.items():
        table[method] = optional_ints(result.labels)
    table["role"] = first["role"]
    table["affiliation"] = first.get("affiliation", np.nan)
    table["attached"] = first["attached"]
    for method, shares in analysis.stability.items():
        table[f"stability_{method}"] = shares
    if known.partition is not None:
        table["partition"] = known.partition.reindex(table.index)
    for name, column in () if known.attributes is None else known.attributes.items():
        while name in (*table, "node"):
            name = f"{name}_given"
        table[name] = column.reindex(table.index)
    return table.reset_index()


def _modules(analysis: Analysis) -> pd.DataFrame:
    tables = {}
    for method, result in analysis.partitions.items():
        table = result.summary()
        if method in analysis.tests:
            table = table.join(analysis.tests[method].astype({"significant": "boolean"}))
        if method == "partition" and analysis.known.partition is not None:
            numbers, firsts = np.unique(result.labels, return_index=True)
            examples = result.network.labels[firsts[numbers >= 0]]
            table["name"] = analysis.known.partition.reindex(examples).to_numpy()
        tables[method] = table.reset_index()
    return by_method(tables)


def _cycles(analysis: Analysis) -> pd.DataFrame:
    cycles = analysis.cycles
    listed = np.cumsum(cycles.lengths[cycles.heaviest[:MOST_CYCLES]]) <= MOST_CYCLE_NODES
    table = cycles.to_frame(max(int(listed.sum()), 1))
    return table.assign(nodes=list(map(as_json, table["nodes"])))
