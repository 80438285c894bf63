"""`cyclemod audit`: check the output folder, then read, audit, write and print."""

import sys
from pathlib import Path
from typing import Any

import pandas as pd

from cyclemod._utils.flags import Flags, options_from
from cyclemod._utils.messages import Messages, collected, note, report_progress, warn
from cyclemod._utils.process import contained
from cyclemod._utils.tables import as_json_values
from cyclemod.api.audit import audited
from cyclemod.cli.printing import progress_bar, say, table_lines
from cyclemod.errors import InputError
from cyclemod.io.inputs import read_input
from cyclemod.io.nodes.table import split_argument
from cyclemod.io.writing.destination import Destination, Inputs
from cyclemod.io.writing.files import AUDIT_FILES
from cyclemod.io.writing.spreadsheet import write_csv
from cyclemod.measures.verdict import whole_circulation
from cyclemod.options import Threaded
from cyclemod.report.verdict import about_whole

_SHOWN = ["name", "size", "flow", "circulating", "expected", "kind"]


@contained()
def run_audit(
    path: str,
    partition: str,
    output: Path,
    flags: Flags,
    *,
    quiet: bool,
    raw_names: bool,
) -> None:
    with collected() as messages, progress_bar(shown=not quiet):
        run = options_from(Threaded, flags)
        if flags.get("period"):
            raise InputError("--period does not apply to an audit, which takes one partition")
        if path == partition == "-":
            raise InputError("only one of INPUT and PARTITION can be standard input")
        destination = Destination(output, "audit", Inputs([path, split_argument(partition)[0]]))
        destination.check(AUDIT_FILES)
        report_progress("Reading")
        data = read_input(path, flags)
        for line in data.network.notes:
            note(line)
        for doubt in data.network.doubts:  # Saved cycles keep the warnings of reading.
            warn(doubt)
        cycles = data.known_cycles()
        table = audited(cycles, partition, run.seed)
        whole = as_json_values(whole_circulation(cycles, run.seed, threads=run.threads))

        def write_files(stage: Path) -> dict[str, Any]:
            write_csv(table, stage / "modules.csv", raw_names=raw_names)
            said = {"notes": list(messages.notes), "warnings": list(messages.warnings)}
            return {"circulation": whole, **said}

        destination.write(write_files)
    _print(table, about_whole(whole), messages, output, quiet=quiet)


def _print(
    table: pd.DataFrame, whole: str, messages: Messages, output: Path, *, quiet: bool
) -> None:
    if not quiet:
        counts = table["kind"].value_counts(sort=False).items()
        kinds = ", ".join(f"{count:,} {kind}" for kind, count in counts)
        shown = table_lines("Groups", table[_SHOWN])
        say([*messages.notes, *shown, "", f"In all: {kinds}.", whole], sys.stdout)
    say((f"Warning: {warning}" for warning in messages.warnings), sys.stderr)
    if not quiet:
        say([f"Wrote {output / 'modules.csv'}."], sys.stdout)
