"""What the commands show in the terminal."""

import logging
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd

from cyclemod._utils.cache_advice import compiling_log
from cyclemod._utils.messages import progress_listener
from cyclemod._utils.words import counted
from cyclemod.options import COLUMNS, TITLES
from cyclemod.report.analysis import Analysis
from cyclemod.report.change.comparison import Comparison
from cyclemod.report.periods import about_periods
from cyclemod.report.result import Result
from cyclemod.report.verdict import about_whole

#: Rows and characters in a cell, so that a table fits a terminal.
_ROWS, _CELL_WIDTH = 10, 50
_STOPS = {
    "tolerance": ", when the tolerance was met",
    "budget": ", when the budget ran out",
}


@contextmanager
def progress_bar(*, shown: bool) -> Iterator[None]:
    """Show the current stage on standard error, if that is a terminal."""
    compiling_log.setLevel(logging.NOTSET if shown else logging.ERROR)
    if not (shown and sys.stderr.isatty()):
        yield
        return
    from rich.console import Console  # Slow to import.
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = (
        TextColumn("{task.description}"),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    with Progress(*columns, console=Console(stderr=True), transient=True) as bar:

        def listen(stage: str, done: float | None) -> None:
            if not bar.tasks or bar.tasks[0].description != stage:
                for task in bar.task_ids:
                    bar.remove_task(task)
                bar.add_task(stage, total=None)
            if done is not None:
                bar.update(bar.task_ids[0], total=1, completed=done)

        token = progress_listener.set(listen)
        try:
            yield
        finally:
            progress_listener.reset(token)


def say(lines: Iterable[str], stream: Any) -> None:
    """Print, with no control code from a user's names and whatever the terminal's encoding."""
    encoding = getattr(stream, "encoding", None) or "utf-8"
    for line in lines:
        shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
        print(shown.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def print_result(result: Result, notes: Iterable[str], folder: Path, *, quiet: bool) -> None:
    summary = result.summary
    if not quiet:
        say([*notes, *_findings(result.analysis, summary)], sys.stdout)
    say((f"Warning: {warning}" for warning in summary["warnings"]), sys.stderr)
    if not quiet:
        say([f"Wrote {folder}; open {folder / 'report.html'}."], sys.stdout)


def _count(figures: dict[str, Any]) -> str:
    text = counted(figures["modules"], "module")
    if figures["significant_modules"] is not None:
        text += f" ({figures['significant_modules']:,} significant)"
    return text


def _recommended(method: str, figures: dict[str, Any]) -> Iterator[str]:
    kinds = ", ".join(f"{count:,} {kind}" for kind, count in figures["kinds"].items() if count)
    yield f"{TITLES[method]}: {_count(figures)}, in the column {COLUMNS[method]!r}; {kinds}."
    if figures["reason"]:
        yield f"  {figures['reason']}"
    if len(levels := figures["levels"]) > 1:
        yield f"  levels.csv has nested levels of {', '.join(map(str, levels))} modules."


def _findings(analysis: Analysis, summary: dict[str, Any]) -> Iterator[str]:
    others = {method: summary["methods"][method] for method in analysis.others}
    if found := analysis.recommended:
        yield from _recommended(found.method, summary["methods"][found.method])
    for line in (*analysis.account.findings(), *analysis.account.certainty()):
        yield f"  {line}"
    if analysis.course:
        yield from about_periods(analysis.course)
    yield about_whole(summary["circulation"])
    if split := summary["open"]:
        paths = counted(split["paths"], "path")
        yield f"The rest passes one way, on {paths}. Weights are {summary['unit']}."
    if not summary["cycles"]:
        closed = " closed" if summary["components"] else ""
        yield f"{summary['nodes']:,} nodes, {summary['edges']:,} edges; no cycle{closed}."
        return
    yield (
        f"{summary['nodes']:,} nodes, {summary['edges']:,} edges; "
        f"{summary['largest_component']:,} nodes in the largest strong component."
    )
    steps = f" after {summary['steps']:,} steps" if summary["steps"] else ""
    yield (
        f"{counted(summary['cycles'], 'cycle')}{steps}{_STOPS.get(summary['stopped_by'], '')}; "
        f"flow residual {summary['flow_residual']:.2g}."
    )
    if summary["kind"] == "flows" and not split:
        yield f"Imbalance of the flows: {summary['imbalance']:.2g} of their total."
    if analysis.cycles.is_observed:
        p_value = summary["irreversibility_p_value"]
        test = "" if p_value is None else f" Irreversibility: p = {p_value:.2g}."
        yield f"Unfinished chains hold {summary['unfinished_share']:.2%} of the steps.{test}"
    given = {"partition": summary["partition"]} if summary["partition"] else {}
    for method, figures in (others | given).items():
        line = f"  {TITLES[method]}: {_count(figures)}"
        line += f", Q̄ = {figures['qbar']:.4f}, Q = {figures['q']:.4f}"
        if figures["scanned"]:
            line += (
                f", at scale {figures['scale'] or 'inf'} and resolution {figures['resolution']:g}"
            )
        yield line


def table_lines(title: str, table: pd.DataFrame) -> list[str]:
    if not len(table):
        return ["", f"{title}: none."]
    cut = f", the first {_ROWS} of {len(table):,}" if len(table) > _ROWS else ""
    cells = table[:_ROWS].astype(object)
    shown = cells.map(lambda cell: f"{cell:.3g}" if isinstance(cell, float) else cell)
    text = shown.where(cells.notna(), "-").to_string(index=False, max_colwidth=_CELL_WIDTH)
    return ["", f"{title}{cut}:", *text.split("\n")]


def print_changes(changes: Comparison, folder: Path | None, warnings: Iterable[str]) -> None:
    lines = list(changes.notes)

    def add(title: str, table: pd.DataFrame, columns: list[str]) -> None:
        pair = ["after"] * (len(changes.titles) > 2)
        lines.extend(table_lines(title, table[[*pair, *columns]]))

    if changes.rates is not None:
        columns = ["level", "source", "target", "count_first", "count_second", "ratio"]
        add(
            "Transitions whose rates changed",
            changes.changed_rates,
            [*columns, "low", "high", "p_value"],
        )
    if changes.populations is not None:
        add("Shares of the frames", changes.populations, ["module", "name", "first", "second"])
    named = ["first", "name_first", "second", "name_second"]
    for method, matched in changes.methods.items():
        add(f"{TITLES[method]}: matched modules", matched.matches, [*named, "shared", "jaccard"])
        if len(matched.changes):
            add(
                "Changes of modules",
                matched.changes,
                ["change", "name", "other_name", "size", "real"],
            )
        moved = matched.moved.sort_values("real", ascending=False, kind="stable")
        add("Nodes that moved", moved, ["node", *named, "change", "real"])
    for title, table in changes.ranked_cycles().items():
        add(title, table, ["first", "second", "change", "stderr", "real", "nodes"])
    last = (
        f"Wrote {folder}; open {folder / 'compare.html'}." if folder else "-o DIR saves all rows."
    )
    say([*lines, "", last], sys.stdout)
    say((f"Warning: {warning}" for warning in warnings), sys.stderr)
