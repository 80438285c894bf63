"""The report as a page, and its first screen as a notebook's output."""

import io
from base64 import b64encode
from collections import Counter
from typing import Any

import numpy as np
import pandas as pd

from cyclemod.io.writing.files import PRINTED
from cyclemod.report.analysis import Analysis
from cyclemod.report.cautions import cautions_by_subject
from cyclemod.report.fonts import supply_fonts
from cyclemod.report.page import prose
from cyclemod.report.page.course_data import course_data
from cyclemod.report.page.explorer import explorer_data
from cyclemod.report.page.node_data import as_script_data
from cyclemod.report.plots.alluvial import layout_of
from cyclemod.report.plots.atlas import atlas_of
from cyclemod.report.plots.pictures import figure_of
from cyclemod.report.plots.style import styled
from cyclemod.report.rendering import Rows, records, render
from cyclemod.report.summary import summary_of
from cyclemod.report.tables import tables_of
from cyclemod.report.verdict import RULE, WORDINGS

#: Rows of the tables, so that the page stays quick to read. The CSV files have the rest.
_MOST_ROWS, _ROWS_IN_NOTEBOOK = 300, 10
_FILES_IN_TITLE = 3


def _in_words(analysis: Analysis) -> dict[str, Any]:
    return {
        "found": list(prose.found(analysis)),
        "certainty": list(prose.certainty(analysis)),
        "warnings": cautions_by_subject(analysis),
        "agreed": prose.agreements(analysis),
        "wording": WORDINGS[analysis.view.circulation.basis],
    }


def _main_rows(analysis: Analysis, most: int) -> list[dict[Any, Any]]:
    table, colours = tables_of(analysis)["modules"], atlas_of(analysis).colours(analysis.view)
    table = table[table["method"] == analysis.main.method]
    return records(table.assign(colour=colours)[:most])


def printed(analysis: Analysis) -> list[str]:
    """Return the figures that stand beside the page, and not in it."""
    return [*PRINTED, *["alluvial"] * bool(analysis.course)]


def _periods(analysis: Analysis) -> dict[str, Any]:
    if not analysis.course:
        return {"diagram": None}
    names = analysis.view.node_names(np.arange(len(analysis.network)))
    tables = {name: tables_of(analysis)[name] for name in ("module_changes", "period_moves")}
    return {"diagram": as_script_data(course_data(layout_of(analysis), names))} | {
        name: Rows.of(table.astype({"period": str}), _MOST_ROWS) for name, table in tables.items()
    }


def _methods(analysis: Analysis, summary: dict[str, Any]) -> list[dict[str, Any]]:
    return [
        (summary["methods"].get(key) or summary["partition"])
        | {"key": key, "title": view.title, "total": view.count, "kinds": Counter(view.kinds)}
        for key, view in analysis.views.items()
    ]


def _with_records(part: Any) -> Any:
    """Return a part of a section as its template takes it."""
    if isinstance(part, list):
        return {
            "kind": "Tables",
            "tables": [t._replace(rows=Rows.of(t.rows, _MOST_ROWS)) for t in part],
        }
    return {"kind": type(part).__name__, **part._asdict()}


def report_page(analysis: Analysis, summary: dict[str, Any], pictures: dict[str, bytes]) -> str:
    data = explorer_data(analysis)
    names = ", ".join(name for name, _ in analysis.network.files[:_FILES_IN_TITLE])
    recommended = analysis.recommended
    return render(
        "report.html",
        title=f"Modules of {names or 'a ' + analysis.account.noun}",
        summary=summary,
        rule=RULE,
        **_in_words(analysis),
        data=as_script_data(data),
        measure=analysis.account.traffic.of,
        shown_nodes=len(data["columns"][0]["values"]),
        other_columns=data["others"],
        printed=printed(analysis),
        **_periods(analysis),
        pictures={name: b64encode(picture).decode() for name, picture in pictures.items()},
        modules=_main_rows(analysis, _MOST_ROWS),
        count=analysis.view.count,
        methods=_methods(analysis, summary),
        tried=records(recommended.scan) if recommended and recommended.scan is not None else [],
        sections=[
            section._replace(parts=list(map(_with_records, section.parts)))
            for section in analysis.account.sections()
        ],
        is_markov_chain=analysis.data.is_markov_chain,
        intervals=Rows.of(tables_of(analysis).get("intervals", pd.DataFrame()), _MOST_ROWS),
        paragraph=prose.methods_paragraph(analysis),
        recipe=str(analysis.run.recipe),
    )


def notebook_page(analysis: Analysis) -> str:
    with styled():
        figure = figure_of("modules", atlas_of(analysis))
        supply_fonts(figure.axes[0])
        figure.savefig(picture := io.BytesIO(), format="png")
    return render(
        "notebook.html",
        **_in_words(analysis),
        all_warnings=summary_of(analysis)["warnings"],
        picture=b64encode(picture.getvalue()).decode(),
        modules=_main_rows(analysis, _ROWS_IN_NOTEBOOK),
        count=analysis.view.count,
    )
