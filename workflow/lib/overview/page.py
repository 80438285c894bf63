"""Gather the paper's figures and claims, the user's results and the manifest on one page."""

import json
import re
from base64 import b64encode
from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup, escape

from common.pages import records, render

_LIBRARY = Path(__file__).parents[1]
#: The section in which each of the paper's figures stands. Ours follow the last.
_SECTION_OF_FIGURE = dict(
    zip(
        (f"figure{k}" for k in range(1, 8)),
        ("1", "2.2", "2.2", "2.3", "2.4", "4.1", "4.2"),
        strict=True,
    )
)
#: What each section is about.
_SUBJECTS = {
    "1": "A module that flow only passes through",
    "2.2": "From flows to cycles",
    "2.3": "Walks along cycles",
    "2.4": "The two undirected graphs",
    "2.5": "Carrying a bit of information",
    "3.1": "Cores and committors",
    "3.2": "Finding the cycles",
    "3.3": "Two kinds of modularity",
    "4.1": "The barbell",
    "4.2": "The wheel switch",
}


def _picture(path: Path) -> str:
    return b64encode(path.read_bytes()).decode()


def _figure(results: Path, name: str) -> dict[str, Any]:
    """Its caption is that of Snakemake's report, whose only markup is bold."""
    text = escape((_LIBRARY.parent / "report" / f"{name}.rst").read_text(encoding="utf-8"))
    return {
        "name": name,
        "number": name.removeprefix("figure") if name in _SECTION_OF_FIGURE else None,
        "picture": _picture(results / "figures" / f"{name}.png"),
        "caption": Markup(re.sub(r"\*\*(.*?)\*\*", r"<b>\1</b>", str(text), flags=re.DOTALL)),
    }


def _paper(results: Path, figures: list[str]) -> dict[str, Any]:
    claims = pd.read_csv(results / "claims.csv", dtype=str, keep_default_na=False)
    stated = claims[claims["source"] == "paper"]
    sections = [
        {
            "number": number,
            "subject": subject,
            "figures": [
                _figure(results, k) for k in figures if _SECTION_OF_FIGURE.get(k) == number
            ],
            "claims": records(stated[stated["section"] == number]),
        }
        for number, subject in _SUBJECTS.items()
    ]
    assert stated["section"].isin(_SUBJECTS).all()
    return {
        "sections": sections,
        "claims": records(stated),
        "checks": records(claims[claims["source"] == "ours"]),
        "figures": [_figure(results, name) for name in figures if name not in _SECTION_OF_FIGURE],
        "files": sorted(
            path.relative_to(results).as_posix()
            for folder in ("tables", "notebooks")
            for path in (results / folder).glob("*")
        ),
    }


def _network(results: Path, folder: str) -> dict[str, Any]:
    summary = json.loads((results / folder / "summary.json").read_bytes())
    main = next(iter(summary["methods"].values()))
    figures = {
        "nodes": summary["nodes"],
        "modules": main["modules"],
        "warnings": summary["warnings"],
    }
    return figures | {"folder": folder, "picture": _picture(results / folder / "modules.png")}


def _study(results: Path, name: str) -> list[dict[Any, Any]]:
    names = {"method": str, "worst_input": str}
    summary = results / "studies" / name / "summary.csv"
    return records(pd.read_csv(summary, dtype=names, keep_default_na=False, na_values=[""]))


def index_page(
    results: Path,
    figures: list[str],
    networks: list[str],
    studies: list[str],
    skipped: dict[str, list[str]],
) -> str:
    """`skipped` has every study of the user's, and `studies` those that have an input left."""
    manifest = json.loads((results / "manifest.json").read_bytes())
    return render(
        "index.html",
        title="Modules of directed networks, from cycles",
        paper=_paper(results, figures) if figures else None,
        networks={name: _network(results, f"networks/{name}") for name in networks},
        studies={name: _study(results, name) if name in studies else None for name in skipped},
        skipped=skipped,
        manifest=manifest,
        config=json.dumps(manifest["config"], indent=2, ensure_ascii=False),
    )
