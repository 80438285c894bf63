"""The data behind the report's map, and the cycles that it traces."""

from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, Sparse, order_by, rows_of
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sums import common_label, select
from cyclemod.report.analysis import Analysis
from cyclemod.report.page.node_data import bytes_of, column_of, node_columns, rounded
from cyclemod.report.plots.atlas import CORNER, FONT, atlas_of
from cyclemod.report.plots.module_map import shown_links
from cyclemod.report.plots.style import shortened
from cyclemod.report.showcase import showcase
from cyclemod.report.tables import tables_of
from cyclemod.report.verdict import WORDINGS
from cyclemod.report.view import View

#: The page stays quick to open. It has room for so many bytes of nodes and modules.
_BYTES = 8_000_000
#: Modules of a view that are described, and the links of each in either direction.
_MOST_MODULES, _LINKS_OF_MODULE = 1000, 6
_LONGEST_NAME = 80
#: Cycles: the best of all, those of each module, and a limit to their nodes together.
_BEST_CYCLES, _CYCLES_OF_MODULE, _CYCLE_NODES, _MODULE_CYCLES = 1500, 3, 60_000, 200


def explorer_data(analysis: Analysis) -> dict[str, Any]:
    views = [
        *analysis.levels,
        *(view for view in analysis.views.values() if view is not analysis.view),
    ]
    described = [_view(analysis, view) for view in views]
    budget = max(_BYTES - bytes_of(described), _BYTES // 4)
    nodes, columns, others = node_columns(analysis, views, budget)
    return {
        "frame": {"width": CORNER.real, "height": CORNER.imag, "font": FONT},
        "measure": analysis.account.traffic.of,
        "wording": WORDINGS[analysis.view.circulation.basis]._asdict(),
        "main": views.index(analysis.view),
        "levels": len(analysis.levels),
        "views": described,
        "columns": columns,
        "others": others,
        "cycles": _node_cycles(analysis, views, nodes),
        "moduleCycles": _module_cycles(tables_of(analysis)["module_cycles"]),
    }


def _first_of_each(owners: Ints, most: int) -> Ints:
    """Return the positions of each owner's first few entries."""
    order = np.argsort(owners, kind="stable")
    rank = np.arange(len(order)) - np.searchsorted(owners[order], owners[order])
    return np.sort(order[rank < most])


def _links(view: View, count: int) -> list[Any]:
    """Return source, target, share and the share back, for each module's heaviest links."""
    between: Sparse = view.between[:count][:, :count]
    order = order_by(-between.data)
    sources, targets = rows_of(between)[order], between.indices[order]
    kept = np.union1d(*(_first_of_each(ends, _LINKS_OF_MODULE) for ends in (sources, targets)))
    if not len(kept):
        return []
    sources, targets = sources[kept], targets[kept]
    shares = (rounded(between[*ends]) for ends in ((sources, targets), (targets, sources)))
    return list(zip(sources.tolist(), targets.tolist(), *shares, strict=True))


def _view(analysis: Analysis, view: View) -> dict[str, Any]:
    chart, colours = atlas_of(analysis).chart(view), atlas_of(analysis).colours(view)
    count = max(min(view.count, _MOST_MODULES), 1)
    described = {
        "name": [shortened(name, _LONGEST_NAME) for name in view.names],
        "colour": colours,
        "kind": view.kinds,
        "circulating": rounded(view.circulation.circulating),
        "expected": rounded(view.circulation.expected),
        "size": view.sizes.tolist(),
        "share": rounded(view.shares),
        "makeUp": view.make_up_in_words,
    }
    if view.result and (test := analysis.tests.get(view.result.method)) is not None:
        described["p"] = rounded(test["p_value"].reindex(range(view.count)).to_numpy(float))
    numbers = sorted({*range(count), *chart.modules.tolist()})
    ends, shares = shown_links(view, chart)
    x, y = chart.places.real, CORNER.imag - chart.places.imag
    geometry = (np.round(values, 2).tolist() for values in (x, y, chart.radii))
    discs = zip(chart.modules.tolist(), *geometry, chart.lines, strict=True)
    return {
        "title": view.title,
        "column": column_of(view, analysis),
        "count": view.count,
        "modules": [
            {"id": module} | {key: values[module] for key, values in described.items() if values}
            for module in numbers
        ],
        "discs": [dict(zip(("id", "x", "y", "r", "lines"), disc, strict=True)) for disc in discs],
        "arrows": list(zip(*chart.modules[ends].tolist(), rounded(shares), strict=True)),
        "links": _links(view, count),
    }


def _without_reversals(paths: list[list[Any]]) -> list[int]:
    """Return the positions of the cycles whose reversal does not come earlier."""
    firsts: dict[frozenset[Any], int] = {}
    for position, path in enumerate(paths):
        steps = zip(path, [*path[1:], path[0]], strict=True)
        firsts.setdefault(frozenset(map(frozenset, steps)), position)
    return list(firsts.values())


def _described(table: pd.DataFrame, paths: list[list[int]]) -> list[dict[str, Any]]:
    weights, nets = (rounded(table[name].to_numpy(float)) for name in ("weight", "net"))
    return [
        {"path": paths[k], "weight": weights[k], "net": nets[k]} for k in _without_reversals(paths)
    ]


def _node_cycles(analysis: Analysis, views: list[View], nodes: Ints) -> list[dict[str, Any]]:
    """Return the showcase cycles of the whole and of each module, as rows of the node table."""
    cycles, best = analysis.cycles, showcase(analysis.cycles)
    if not len(best):
        return []
    starts, members = select(cycles.starts, cycles.nodes, best)
    wanted = [np.arange(min(len(best), _BEST_CYCLES))]
    for view in views:
        homes = common_label(starts, members, view.labels)
        firsts = _first_of_each(homes, 2 * _CYCLES_OF_MODULE)  # Half may be reversals.
        wanted.append(firsts[homes[firsts] < _MOST_MODULES])
    chosen = best[np.unique(np.concatenate(wanted))]
    chosen = chosen[: np.searchsorted(np.cumsum(cycles.lengths[chosen]), _CYCLE_NODES, "right")]
    rows = np.full(len(cycles.network), -1)
    rows[nodes] = np.arange(len(nodes))
    index = cycles.network.index
    table = Cycles.table(cycles, lambda *_: chosen)  # An open flow's own table adds its paths.
    paths = [rows[[index[name] for name in path]].tolist() for path in table["nodes"]]
    return [cycle for cycle in _described(table, paths) if min(cycle["path"]) >= 0]


def _module_cycles(table: pd.DataFrame) -> list[dict[str, Any]]:
    """Half are the heaviest of all, and half the heaviest that pass three modules or more."""
    table = table.sort_values("weight", ascending=False, kind="stable")
    table = table.groupby(table["length"] > 2).head(_MODULE_CYCLES)
    return _described(table, list(table["nodes"]))
