"""Which files of a folder belong to an earlier result. Every other file is the user's."""

import json
import re
from pathlib import Path
from typing import Literal, NamedTuple

from cyclemod.io.writing.atomic import PREFIX
from cyclemod.io.writing.files import ALL_FILES, AUDIT_FILES, COMPARISON_FILES, SUMMARY

Command = Literal["run", "audit", "compare", "compare --sequence", "predict"]

#: A journal exists only while a result is moved in. It lists the files that may be there.
JOURNALS: dict[Command, str] = {
    "run": f"{PREFIX}unfinished-summary.json",
    "audit": f"{PREFIX}unfinished-modules.csv",
    "compare": f"{PREFIX}unfinished-compare.html",
    "compare --sequence": f"{PREFIX}unfinished-rate_changes.csv",
}
#: Bytes that hold the header of a table and the start of its first row.
_TABLE_HEAD = 1000


class Listing(NamedTuple):
    command: Command
    files: set[str]


def _text(path: Path, size: int = -1) -> str:
    if not path.is_file():
        return ""
    with path.open(encoding="utf-8", errors="replace") as file:
        return file.read(size)


def earlier_result(folder: Path) -> Listing | None:
    """Return the command that last wrote a result into the folder, and that result's files."""
    whole = _summarized(folder) or _audit_without_summary(folder) or _page_without_summary(folder)
    for command, journal in JOURNALS.items():
        if listed := ALL_FILES & set(_text(folder / journal).splitlines()):
            return Listing(command, {journal, *listed, *(whole.files if whole else ())})
    return whole


def is_prediction(path: Path) -> bool:
    """A prediction is one table, so its header stands for a listing. An empty file may go too."""
    head = _text(path, _TABLE_HEAD)
    return path.is_file() and (not head or head.startswith("trajectory,frame,node,"))


def _summarized(folder: Path) -> Listing | None:
    try:
        summary = json.loads(_text(folder / SUMMARY))
        files, is_ours = ALL_FILES & set(summary["files"]), "cyclemod" in summary["versions"]
    except (ValueError, LookupError, TypeError):
        return None
    if not is_ours:
        return None
    if "command" in summary:
        return Listing(summary["command"], files)
    # In 0.1.0 only runs had a summary, and a comparison of two series stood beside its run.
    beside = _page_without_summary(folder)
    return Listing("compare --sequence", files | beside.files) if beside else Listing("run", files)


def _audit_without_summary(folder: Path) -> Listing | None:
    """Recognize an audit of 0.1.0 by its one table."""
    start = r"method,module,name,size,flow,return_share,component,.*kind\npartition,"
    is_audit = re.match(start, _text(folder / "modules.csv", _TABLE_HEAD))
    return Listing("audit", AUDIT_FILES - {SUMMARY}) if is_audit else None


def _page_without_summary(folder: Path) -> Listing | None:
    """Recognize a comparison of 0.1.0 by its page, which names its tables unless they are three."""
    page = _text(folder / "compare.html")
    if "<title>Two results compared</title>" not in page:
        return None
    named = re.search(r'<span id="files">(.*?)</span>', page)
    tables = named[1] if named else "module_matches.csv, moved_nodes.csv, cycle_changes.csv"
    return Listing("compare", {"compare.html", *COMPARISON_FILES & set(tables.split(", "))})
