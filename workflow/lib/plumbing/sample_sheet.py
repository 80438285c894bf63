"""A study's inputs from a table, with a column of names and a setting in each other."""

import csv
from contextlib import suppress
from pathlib import Path
from typing import Any

from cyclemod import InputError

_OF_INPUT = ("path", "labels", "component", "data_source", "credit", "sha256", "labels_sha256")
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
    keys, inputs = ["_".join(key.lower().split()) for key in header], dict(listed)
    if "name" not in keys:
        keys[0] = "name"
    for cells in ([cell.strip() for cell in row] for row in rows):
        row = {key: cell for key, cell in zip(keys, cells, strict=False) if cell}
        name = row.pop("name", "")
        try:
            if name in inputs:
                raise InputError("is listed twice")
            if any(cells[len(keys) :]):
                raise InputError("has more cells than the header")
            inputs[name] = _entry(row)
        except InputError as error:
            raise InputError(f"{path}: the input {name!r} {error}") from None
    return inputs


def _entry(row: dict[str, str]) -> dict[str, Any]:
    """Return a row as the config would have it. All other columns are options for reading."""
    entry: dict[str, Any] = {key: row.pop(key) for key in _OF_INPUT if key in row}
    if "generate" in row:
        kind, *arguments = row.pop("generate").split()
        entry["generate"] = {"kind": kind} | dict(map(_argument, arguments))
    if "where" in row:
        entry["where"] = dict([_pair(row.pop("where"))])
    if "decomposition" in row:
        entry["sampling"] = {"decomposition": row.pop("decomposition")}
    return entry | {"read": {key: _option(key, cell) for key, cell in row.items()}}


def _pair(text: str) -> tuple[str, str]:
    key, sign, value = text.partition("=")
    if not (key and sign and value):
        raise InputError(f"has {text!r} where NAME=VALUE belongs")
    return key.strip(), value.strip()


def _argument(text: str) -> tuple[str, Any]:
    key, value = _pair(text)
    with suppress(ValueError):
        return key, _number(value)
    return key, [int(part) for part in value.split("+")] if _is_list(value) else value


def _is_list(value: str) -> bool:
    return all(part.isdecimal() for part in value.split("+"))


def _number(text: str) -> float:
    number = float(text)
    return int(number) if number.is_integer() else number


def _option(key: str, cell: str) -> Any:
    if key in _SWITCHES:
        return _WORDS.get(cell.lower(), cell)
    if key in ("column", "periodic") and "+" in cell:
        return [name.strip() for name in cell.split("+")]
    whole = cell.removesuffix(".0")  # As pandas saves a column that has empty cells.
    return int(whole) if whole.isdecimal() else cell
