"""The tables of an analysis."""

import json

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints
from cyclemod.analysis import Analysis
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.modules.modules import Modules, optional_ints
from cyclemod.modules.whole.levels import levels_of
from cyclemod.options import COLUMNS

#: cycles.csv stays quick to write: it lists at most so many cycles, and so many nodes in all.
MOST_CYCLES, MOST_CYCLE_NODES = 200_000, 2_000_000
#: It lists the first few, and then those that were seen so often: an error of about a third.
_FEW_CYCLES, _OFTEN = 1000, 10
#: affiliations.csv leaves out values that are no more than rounding error.
SMALLEST_AFFILIATION = 1e-12

as_json = json.JSONEncoder(ensure_ascii=False, default=str).encode


def all_tables(analysis: Analysis, *, all_cycles: bool) -> dict[str, pd.DataFrame]:
    """Return each table that this analysis has, by its file's stem."""
    tables = {"nodes": _nodes(analysis), "modules": _modules(analysis)}
    tables["cycles"] = _cycles(analysis.cycles, all_cycles=all_cycles)
    if analysis.recommended:
        tables["levels"] = _levels(analysis)
    if analysis.reference.fuzzy is not None:
        table = analysis.reference.affiliations()
        tables["affiliations"] = table[table["affiliation"] > SMALLEST_AFFILIATION]
    scans = {name: r.scan for name, r in in_file_order(analysis).items() if r.scan is not None}
    if scans and analysis.options.scale == "auto":
        tables["scan"] = by_method(scans)
    if analysis.intervals is not None:
        tables["intervals"] = analysis.intervals
    if times := analysis.times:
        tables["dwell_times"] = by_method({name: own.dwell for name, own in times.items()})
        tables["passage_times"] = by_method({name: own.passage for name, own in times.items()})
    return tables


def in_file_order(analysis: Analysis) -> dict[str, Modules]:
    """The recommended answer comes last, so that the others' columns are where scripts expect."""
    return analysis.by_component | analysis.results


def by_method(tables: dict[str, pd.DataFrame]) -> pd.DataFrame:
    joined = pd.concat(tables, names=["method", None]).reset_index("method")
    return joined.reset_index(drop=True)


def _nodes(analysis: Analysis) -> pd.DataFrame:
    first, known = analysis.reference.to_frame(), analysis.known
    table = first[["component", "pi"]].copy()
    for method, result in analysis.by_component.items():
        table[COLUMNS[method]] = optional_ints(result.labels)
    table["role"] = first["role"]
    table["affiliation"] = first.get("affiliation", np.nan)
    table["attached"] = first["attached"]
    for method, result in in_file_order(analysis).items():
        if result.is_whole:
            table[COLUMNS[method]] = optional_ints(result.labels)
        if method in analysis.stability:
            table[f"stability_{method}"] = analysis.stability[method]
    if isinstance(analysis.cycles, OpenCycles):
        table["circulating"] = analysis.cycles.circulating_by_node
    if known.partition is not None:
        table["partition"] = known.partition.reindex(table.index)
    for name, column in () if known.attributes is None else known.attributes.items():
        while name in (*table, "node"):
            name = f"{name}_given"
        table[name] = column.reindex(table.index)
    return table.reset_index()


def _levels(analysis: Analysis) -> pd.DataFrame:
    levels = enumerate(levels_of(analysis.network, analysis.recommendation))
    columns = {f"level_{number}": optional_ints(labels) for number, labels in levels}
    return pd.DataFrame(columns, index=analysis.network.labels).reset_index()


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
    joined = by_method(tables)
    return joined[[*joined.columns.drop("kind"), "kind"]]


def _meaningful(cycles: Cycles, order: Ints) -> Ints:
    """Keep the cycles whose weight is more than noise, as far as there is room."""
    if cycles.steps:
        is_known = (cycles.weights * cycles.steps >= _OFTEN) | np.isfinite(cycles.stderr)
        order = order[is_known[order] | (np.arange(len(order)) < _FEW_CYCLES)]
    fitting = np.searchsorted(np.cumsum(cycles.lengths[order]), MOST_CYCLE_NODES, "right")
    return order[: max(min(int(fitting), MOST_CYCLES), 1)]


def _cycles(cycles: Cycles, *, all_cycles: bool) -> pd.DataFrame:
    table = cycles.to_frame() if all_cycles else cycles.table(_meaningful)
    return table.assign(nodes=list(map(as_json, table["nodes"])))
