"""A study's inputs from a table: a name in the first column, `path`, `labels`, and ways to read."""

import csv
from pathlib import Path
from typing import Any

from cyclemod.errors import InputError

_SWITCHES = ("sequence", "paths", "header", "transpose", "rates", "flows")
_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def read_sheet(path: Path, listed: dict[str, Any]) -> dict[str, Any]:
    """Return the inputs that the config lists, and then the sheet's."""
    try:
        lines = [line for line in path.read_text("utf-8-sig").splitlines() if line.strip(",;\t ")]
    except (OSError, UnicodeError) as error:
        raise InputError(f"the sample sheet {path} cannot be read as UTF-8 text: {error}") from None
    if len(lines) < 2:
        raise InputError(f"the sample sheet {path} needs a header, and a row for each input")
    header, *rows = csv.reader(lines, delimiter=max(",;\t", key=lines[0].count))
    keys, inputs = [key.strip().lower() for key in header[1:]], dict(listed)
    for name, *cells in ([cell.strip() for cell in row] for row in rows):
        if name in inputs or any(cells[len(keys) :]):
            fault = "is listed twice" if name in inputs else "has more cells than the header"
            raise InputError(f"{path}: the input {name!r} {fault}")
        row = {key: cell for key, cell in zip(keys, cells, strict=False) if cell}
        entry = {key: row.pop(key) for key in ("path", "labels", "component") if key in row}
        inputs[name] = entry | {"read": {key: _typed(key, cell) for key, cell in row.items()}}
    return inputs


def _typed(key: str, cell: str) -> Any:
    if key in _SWITCHES:
        return _WORDS.get(cell.lower(), cell)
    if key in ("column", "periodic") and "+" in cell:
        return [name.strip() for name in cell.split("+")]
    return int(cell) if cell.isdecimal() else cell
