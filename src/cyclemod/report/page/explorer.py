"""The data behind the report's map. What does not fit on the page is counted."""

from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import first_of_each, order_by, rows_of
from cyclemod.report.analysis import Analysis
from cyclemod.report.labels import told_apart
from cyclemod.report.page import cycle_data
from cyclemod.report.page.node_data import (
    LONGEST_NAME,
    as_columns,
    bytes_of,
    column_of,
    node_columns,
    rounded,
)
from cyclemod.report.plots.atlas import CORNER, FONT, atlas_of
from cyclemod.report.plots.geometry import BENDS
from cyclemod.report.plots.module_map import THINNEST, keys_of, shown_links, width_per_share
from cyclemod.report.plots.style import GREY
from cyclemod.report.tables import tables_of
from cyclemod.report.verdict import WORDINGS
from cyclemod.report.view import View

#: The page stays quick to open. It has room for so many bytes of nodes and modules.
_BYTES = 8_000_000
#: Of each view: the modules, the heaviest links, and beyond those the links of each heavy module.
_MOST_MODULES, _MOST_LINKS, _LINKS_OF_MODULE, _LINKED_MODULES = 20_000, 10_000, 4, 1000
#: The characters of a node's name on a button or a map.
_LONGEST_LABEL = 22


def explorer_data(analysis: Analysis) -> dict[str, Any]:
    views = [
        *analysis.levels,
        *(view for view in analysis.views.values() if view is not analysis.view),
    ]
    described = [_view(analysis, view) for view in views]
    budget = max(_BYTES - bytes_of(described), _BYTES // 4)
    nodes, columns, others = node_columns(analysis, views, budget)
    names = columns[0]["values"]
    labels = told_apart(analysis.view.node_names(nodes), _LONGEST_LABEL)
    between = tables_of(analysis)["module_cycles"]
    through = Counter(module for path in between["nodes"] for module in path)
    return {
        "frame": {"width": CORNER.real, "height": CORNER.imag, "font": FONT},
        "arrow": {"bends": BENDS, "thinnest": THINNEST},
        "measure": analysis.account.traffic.of,
        "wording": WORDINGS[analysis.view.circulation.basis]._asdict(),
        "main": views.index(analysis.view),
        "levels": len(analysis.levels),
        "views": described,
        "columns": columns,
        "labels": {k: label for k, label in enumerate(labels) if label != names[k]},
        "others": others,
        "cycles": cycle_data.node_cycles(analysis, views, nodes),
        "moduleCycles": cycle_data.module_cycles(between),
        "found": {
            "cycles": len(analysis.cycles),
            "throughNode": cycle_data.counts_through(analysis.cycles)[nodes].tolist(),
            "moduleCycles": len(between),
            "throughModule": {int(module): count for module, count in through.items()},
        },
    }


def _links(view: View) -> list[Any]:
    """Return source, target, share and the share back."""
    between = view.between
    order = order_by(-between.data)
    sources, targets = rows_of(between)[order], between.indices[order]
    is_kept = np.arange(len(order)) < _MOST_LINKS
    for ends in (sources, targets):
        firsts = first_of_each(ends, _LINKS_OF_MODULE)
        is_kept[firsts[ends[firsts] < _LINKED_MODULES]] = True
    if not is_kept.any():
        return []
    sources, targets = sources[is_kept], targets[is_kept]
    shares = (rounded(between[*ends]) for ends in ((sources, targets), (targets, sources)))
    return list(zip(sources.tolist(), targets.tolist(), *shares, strict=True))


def _modules(analysis: Analysis, view: View) -> pd.DataFrame:
    columns = {
        "id": np.arange(view.count),
        "name": told_apart(view.names, LONGEST_NAME),
        "kind": view.kinds,
        "circulating": view.circulation.circulating,
        "expected": view.circulation.expected,
        "size": view.sizes,
        "share": view.shares,
        "partners": np.diff((view.between + view.between.T).tocsr().indptr),
        "cycles": cycle_data.counts_inside(analysis.cycles, view),
        "makeUp": view.make_up_in_words,
    }
    if view.result and (test := analysis.tests.get(view.result.method)) is not None:
        columns["p"] = test["p_value"].reindex(range(view.count)).to_numpy(float)
    table = pd.DataFrame({name: cells for name, cells in columns.items() if cells is not None})
    return table.iloc[np.sort(np.argsort(-view.shares, kind="stable")[:_MOST_MODULES])]


def _view(analysis: Analysis, view: View) -> dict[str, Any]:
    chart, colours = atlas_of(analysis).chart(view), atlas_of(analysis).colours(view)
    ends, shares = shown_links(view, chart)
    x, y = chart.places.real, CORNER.imag - chart.places.imag
    geometry = (np.round(values, 2).tolist() for values in (x, y, chart.radii))
    discs = zip(chart.modules.tolist(), *geometry, chart.lines, strict=True)
    return {
        "title": view.title,
        "column": column_of(view, analysis),
        "count": view.count,
        "modules": as_columns(_modules(analysis, view)),
        "colours": {module: colour for module, colour in enumerate(colours) if colour != GREY},
        "discs": [dict(zip(("id", "x", "y", "r", "lines"), disc, strict=True)) for disc in discs],
        "arrows": list(zip(*chart.modules[ends].tolist(), rounded(shares), strict=True)),
        "links": _links(view),
        "linkCount": view.between.nnz,
        "widthPerShare": width_per_share(view),
        "keys": [key._asdict() for key in keys_of(view, chart)],
    }
