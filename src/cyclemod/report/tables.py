"""The tables of an analysis."""

import json

import numpy as np
import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints, fitting, optional_ints
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.process import contained
from cyclemod._utils.tables import by_method
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.cycles.recorded import RecordedCycles
from cyclemod.measures.links import cycles_between, flow_between, link_table
from cyclemod.options import COLUMNS
from cyclemod.report.analysis import Analysis
from cyclemod.report.periods import period_tables
from cyclemod.report.showcase import is_repeated

#: cycles.csv lists the first few, and then those seen so often: an error of about a third.
_FEW_CYCLES, _OFTEN = 1000, 10
#: affiliations.csv leaves out values that are no more than rounding error.
SMALLEST_AFFILIATION = 1e-12

as_json = json.JSONEncoder(ensure_ascii=False, default=str).encode


@kept_on_owner
@contained()
def tables_of(analysis: Analysis) -> dict[str, pd.DataFrame]:
    """Return each table that this analysis has, by its file's stem."""
    observed = flow_between(analysis.network.weights, analysis.main.labels)
    tables = {"nodes": _nodes(analysis), "modules": _modules(analysis), "cycles": _cycles(analysis)}
    tables["links"] = link_table(observed, analysis.flow_between_modules)
    tables |= analysis.account.tables()
    between = tables["module_cycles"] if "module_cycles" in tables else _module_cycles(analysis)
    tables["module_cycles"] = between[: limits.LISTED]
    if analysis.known.attributes is not None:
        tables["make_up"] = _make_up(analysis)
    if analysis.recommended:
        levels = {
            f"level_{k}": optional_ints(view.labels) for k, view in enumerate(analysis.levels)
        }
        tables["levels"] = pd.DataFrame(levels, index=analysis.network.labels).reset_index()
    if analysis.reference.fuzzy is not None:
        table = analysis.reference.affiliations()
        tables["affiliations"] = table[table["affiliation"] > SMALLEST_AFFILIATION]
    scans = {name: found.scan for name, found in analysis.results.items() if found.scan is not None}
    if scans and analysis.options.scale == "auto":
        tables["scan"] = by_method(scans)
    if analysis.course:
        tables |= period_tables(analysis.course)
    if analysis.intervals is not None:
        tables["intervals"] = analysis.intervals
    return tables


def _nodes(analysis: Analysis) -> pd.DataFrame:
    main = analysis.view
    first, known = analysis.reference.to_frame(), analysis.known
    columns = {
        COLUMNS[name]: optional_ints(found.labels) for name, found in analysis.results.items()
    }
    table = pd.DataFrame(columns, first.index)
    for name in ("component", "pi", "role", "affiliation", "attached"):
        table[name] = first.get(name, np.nan)
    for method, shares in analysis.stability.items():
        table[f"stability_{method}"] = shares
    if isinstance(analysis.cycles, OpenCycles):
        table["circulating"] = analysis.cycles.circulating_by_node
    table["bridge"] = analysis.bridges
    table["module_name"], table["module_kind"] = map(main.of_nodes, (main.names, main.kinds))
    table = table.assign(**analysis.account.node_columns())
    if known.partition is not None:
        table["partition"] = known.partition.reindex(table.index)
    for name, column in () if known.attributes is None else known.attributes.items():
        while name in (*table, "node"):
            name = f"{name}_given"
        table[name] = column.reindex(table.index)
    return table.reset_index()


def _modules(analysis: Analysis) -> pd.DataFrame:
    tables, tests = {}, analysis.tests
    for method, result in analysis.partitions.items():
        table, view = result.summary(), analysis.views[method]
        if method in tests:
            table = table.join(tests[method].astype({"significant": "boolean"}))
        table.insert(0, "name", view.names)
        if view.populations is not None:
            table["population"] = view.populations
        if view.make_up is not None:
            table["make_up"] = view.make_up_in_words
        tables[method] = table.reset_index()
    return by_method(tables)


def _make_up(analysis: Analysis) -> pd.DataFrame:
    """It has no rows if the user's table has no column of categories."""
    empty = pd.DataFrame(columns=["module", "value", "nodes", "share"])
    views = analysis.views.items()
    return by_method({key: empty if view.make_up is None else view.make_up for key, view in views})


def _meaningful(cycles: Cycles, order: Ints) -> Ints:
    """Keep the cycles whose weight is more than noise, as far as there is room."""
    if cycles.steps:
        is_known = (cycles.weights * cycles.steps >= _OFTEN) | np.isfinite(cycles.stderr)
        order = order[is_known[order] | (np.arange(len(order)) < _FEW_CYCLES)]
    return order[: fitting(cycles.lengths[order], limits.LISTED, limits.LISTED_NODES)]


def _cycles(analysis: Analysis) -> pd.DataFrame:
    cycles = analysis.cycles
    table = cycles.to_frame() if analysis.run.writing.all_cycles else cycles.table(_meaningful)
    return table if analysis.data.is_markov_chain else table.drop(columns="entropy_production")


def _module_cycles(analysis: Analysis) -> pd.DataFrame:
    """A sample's rare cycles are left out as noise."""
    options = analysis.options
    if isinstance(analysis.cycles, RecordedCycles):
        cycles = analysis.cycles.between(analysis.main.labels)
    else:
        cycles = cycles_between(analysis.flow_between_modules, options.seed, options.threads)
    return cycles.table(lambda _, order: order[is_repeated(cycles)[order]])


def as_in_file(table: pd.DataFrame) -> pd.DataFrame:
    """Return a table of cycles or round trips with its lists as JSON, and its times unrounded."""
    lists = {name: list(map(as_json, table[name])) for name in ("nodes", "times") if name in table}
    times = {name: table[name].astype(str) for name in ("start", "end") if name in table}
    return table.assign(**lists, **times)
