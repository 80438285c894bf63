"""report.html: one file that works offline, and stays short at any size of network."""

import json
from base64 import b64encode
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import group_by
from cyclemod.analysis import Analysis
from cyclemod.cycles.sums import common_label
from cyclemod.modules.modules import Modules
from cyclemod.options import COLUMNS, TITLES
from cyclemod.output.pages import path_text, records, render
from cyclemod.plots.module_map import flow_between
from cyclemod.plots.style import colour

#: Rows of the tables, so that the page stays quick to open. The CSV files have the rest.
MOST_NODES, MOST_MODULES, _MOST_INTERVALS = 200_000, 100, 300
#: A matrix of more modules is too wide to read.
MOST_IN_MATRIX = 12
#: Examples, few enough to take in at a glance: for a module, for a ranking and for the title.
_NODES_OF_MODULE, _CYCLES_OF_MODULE, _RANKED_CYCLES, _FILES_IN_TITLE = 5, 3, 10, 3


def report_page(
    analysis: Analysis,
    summary: dict[str, Any],
    tables: dict[str, pd.DataFrame],
    pictures: dict[str, bytes],
) -> str:
    names = ", ".join(name for name, _ in analysis.network.files[:_FILES_IN_TITLE])
    modules = dict(list(tables["modules"].groupby("method")))
    return render(
        "report.html",
        title=f"Modules of {names or 'a network'}",
        summary=summary,
        pictures={name: b64encode(data).decode() for name, data in pictures.items()},
        methods=[
            _method(analysis, result, modules[name]) for name, result in analysis.partitions.items()
        ],
        rankings=_rankings(tables["cycles"]),
        intervals=records(tables.get("intervals", pd.DataFrame())[:_MOST_INTERVALS]),
        nodes=_node_table(analysis, tables["nodes"]),
    )


def _method(analysis: Analysis, result: Modules, table: pd.DataFrame) -> dict[str, Any]:
    cycles, rows = result.cycles, records(table[:MOST_MODULES])
    home = common_label(cycles.starts, cycles.nodes, result.labels)[cycles.heaviest]
    starts, ranks = group_by(np.where(home < len(rows), home, -1), len(rows))
    for module, row in enumerate(rows):
        heaviest = cycles.heaviest[ranks[starts[module] : starts[module + 1]][:_CYCLES_OF_MODULE]]
        weights = cycles.weights[heaviest] * cycles.units(heaviest)
        row["cycles"] = list(zip(map(path_text, cycles.paths(heaviest)), weights, strict=True))
        row["busiest"], row["colour"] = result.busiest(module, _NODES_OF_MODULE), colour(module)
    times = analysis.times.get(result.method)
    return {
        "key": result.method,
        "title": TITLES[result.method],
        "is_whole": result.is_whole,
        "extent": result.extent,
        "tried": records(result.scan) if result.is_whole and result.scan is not None else [],
        "rows": rows,
        "total": len(table),
        "tested": result.method in analysis.tests,
        "flow": flow_between(result, MOST_IN_MATRIX).tolist(),
        "dwell": records(times.dwell[:MOST_MODULES]) if times else [],
        "passage": records(times.passage) if times else [],
    }


def _rankings(table: pd.DataFrame) -> dict[str, list[dict[Any, Any]]]:
    """Rank the listed cycles of the largest component."""
    table = table[table["component"] == 0]
    driven = table[(table["net"] > 0) & (table["affinity"] > 0)]
    ranked = {
        "net flux": driven.nlargest(_RANKED_CYCLES, "net"),
        "entropy production": driven.nlargest(_RANKED_CYCLES, ["entropy_production", "net"]),
        "weight": table[:_RANKED_CYCLES],
    }
    return {
        key: records(rows.assign(nodes=[path_text(json.loads(path)) for path in rows["nodes"]]))
        for key, rows in ranked.items()
    }


def _node_table(analysis: Analysis, table: pd.DataFrame) -> dict[str, Any]:
    """Return the columns of the most visited nodes, for the page's script."""
    if recommended := analysis.recommended:
        table = table[list(dict.fromkeys(["node", COLUMNS[recommended.method], *table]))]
    by_visits = table.sort_values(["component", "pi"], ascending=[True, False], kind="stable")
    shown = by_visits[:MOST_NODES]
    columns = []
    for name, column in shown.dropna(axis=1, how="all").items():
        values = column.astype(object).where(column.notna(), None).tolist()
        if column.dtype.kind == "f":
            values = [value and float(f"{value:.4g}") for value in values]
        elif name == "node":
            values = list(map(str, values))
        columns.append({"name": name, "values": values})
    return {"columns": columns, "total": len(table), "shown": len(shown)}
