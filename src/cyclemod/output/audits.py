"""The folder of `cyclemod audit`. Its one file has the name of a run's, which must not be lost."""

import csv
from itertools import islice

import pandas as pd

from cyclemod._utils.spreadsheet import write_csv
from cyclemod.errors import InputError
from cyclemod.output.destination import Destination, journal_of

AUDIT_FILE = "modules.csv"


def check_audit_folder(destination: Destination) -> None:
    """Refuse a place that cannot be written, or where anything but an audit would be replaced."""
    destination.check([AUDIT_FILE])
    _refuse_other_results(destination)


def _refuse_other_results(destination: Destination) -> None:
    folder = destination.folder
    if journal_of(folder, "summary.json").exists():
        raise InputError(f"{folder} holds an unfinished run; choose another --output")
    if (folder / AUDIT_FILE).exists():
        with (folder / AUDIT_FILE).open(encoding="utf-8", errors="replace") as file:
            starts = [row[:3] for row in csv.reader(line[:100] for line in islice(file, 2))]
        header, first = [*starts, [], []][:2]
        # A run's table starts with the rows of a method.
        if header != ["method", "module", "name"] or first[:1] != ["partition"]:
            raise InputError(
                f"{folder / AUDIT_FILE} is not from an audit, and would be overwritten; "
                "choose another --output"
            )


def write_audit(table: pd.DataFrame, destination: Destination, *, raw_names: bool) -> None:
    def earlier() -> set[str]:
        _refuse_other_results(destination)  # A run may have ended there meanwhile.
        return set()

    with destination.staged(AUDIT_FILE, earlier) as stage:
        write_csv(table, stage / AUDIT_FILE, raw_names=raw_names)
