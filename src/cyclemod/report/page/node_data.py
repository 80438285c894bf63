"""The report's columns of nodes, as many as its size allows."""

import math
from typing import Any

import pandas as pd
from jinja2.utils import htmlsafe_json_dumps

from cyclemod._utils.arrays import Floats, Ints, optional_ints
from cyclemod.options import COLUMNS
from cyclemod.report.analysis import Analysis
from cyclemod.report.annotation import plain_values
from cyclemod.report.tables import tables_of
from cyclemod.report.view import View

#: More nodes would make the page slow to open.
_MOST_NODES = 200_000
#: The significant figures of a number on the page.
_DIGITS = 3
#: The characters of a module's name on the page.
LONGEST_NAME = 48


def as_script_data(value: Any) -> str:
    """Return JSON in which no name can end the script that holds it."""
    return htmlsafe_json_dumps(value, separators=(",", ":"), ensure_ascii=False, allow_nan=False)


def bytes_of(value: Any) -> int:
    return len(as_script_data(value).encode())


def rounded(values: Floats) -> list[Any]:
    return list(map(_short, values.tolist()))


def as_columns(table: pd.DataFrame) -> dict[Any, list[Any]]:
    return {name: list(map(_short, plain_values(cells))) for name, cells in table.items()}


def _short(value: Any) -> Any:
    """JSON has no NaN and no infinity. Whole numbers stay exact, since they may be codes."""
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return None
    return (
        int(value) if value.is_integer() and abs(value) < 2**53 else float(f"{value:.{_DIGITS}g}")
    )


def column_of(view: View, analysis: Analysis) -> str:
    """Return the name of a view's column, as nodes.csv or levels.csv has it."""
    if view.result:  # The user's column `partition` holds names, and this holds numbers.
        return COLUMNS.get(view.result.method, "partition number")
    return f"level_{analysis.levels.index(view)}"


def _needed(analysis: Analysis, views: list[View]) -> pd.DataFrame:
    """The page's scripts take the first three by their position."""
    table = tables_of(analysis)["nodes"]
    columns = {
        "node": table["node"].map(str),
        f"share of {analysis.account.traffic.of}": analysis.account.traffic.nodes,
        "bridge": table["bridge"],
    }
    for view in (analysis.view, *views):
        columns[column_of(view, analysis)] = optional_ints(view.labels)
    return pd.DataFrame(columns)


def _optional(analysis: Analysis, taken: pd.Index) -> pd.DataFrame:
    """Return the other columns, the most useful first. The user's own stand last in the table."""
    table, given = tables_of(analysis)["nodes"], analysis.known.attributes
    brought = table.columns[len(table.columns) - (0 if given is None else given.shape[1]) :]
    names = dict.fromkeys([f"stability_{analysis.main.method}", *brought, *table.columns])
    left_out = {*taken, "module_name", "module_kind"}
    return table[[name for name in names if name in table and name not in left_out]].dropna(
        axis=1, how="all"
    )


def _encoded(name: Any, cells: pd.Series, nodes: Ints) -> dict[str, Any]:
    return {"name": name, "values": list(map(_short, plain_values(cells.iloc[nodes])))}


def node_columns(
    analysis: Analysis, views: list[View], budget: int
) -> tuple[Ints, list[Any], list[str]]:
    """Return the nodes that fit into so many bytes, their columns, and the columns left out."""
    nodes, needed = analysis.account.traffic.busiest[:_MOST_NODES], _needed(analysis, views)
    while True:
        shown = [_encoded(name, cells, nodes) for name, cells in needed.items()]
        if (used := bytes_of(shown)) <= budget:
            break
        nodes = nodes[: int(0.98 * len(nodes) * budget / used)]
    others = []
    for name, cells in _optional(analysis, needed.columns).items():
        column = _encoded(name, cells, nodes)
        if used + (size := bytes_of(column)) <= budget:
            shown.append(column)
            used += size
        else:
            others.append(str(name))
    return nodes, shown, others
