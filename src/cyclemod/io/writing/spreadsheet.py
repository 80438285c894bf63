"""CSV files in which users' text stays text."""

import math
import re
from pathlib import Path
from typing import Any

import pandas as pd

from cyclemod.io.writing.atomic import replacing

# Apostrophes that are already there count too, so that undoing is never ambiguous.
_FORMULA = re.compile(r"'*[\t\r\n ]*[=+\-@]")
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


def guard(cell: Any) -> Any:
    """Put an apostrophe before text that a spreadsheet would run as a formula.

    >>> guard("=1+1"), guard("-3.5"), guard("a=b")
    ("'=1+1", '-3.5', 'a=b')
    """
    if isinstance(cell, str) and _FORMULA.match(cell) and not _NUMBER.fullmatch(cell):
        return f"'{cell}"
    return cell


def unguard(cell: str) -> str:
    """Undo `guard`."""
    return cell[1:] if cell.startswith("'") and guard(cell[1:]) == cell else cell


def write_csv(table: pd.DataFrame, path: Path, *, raw_names: bool = False) -> None:
    """Write UTF-8 with "\\n" line ends and twelve significant figures."""
    if not raw_names:
        table = table.rename(columns=guard)
        for column in table.select_dtypes(exclude=["number", "bool"]):
            table[column] = table[column].map(guard)
    table = table.copy()
    for column in table.select_dtypes("floating"):  # Several times faster than `float_format`.
        values = table[column].to_numpy(float, na_value=math.nan).tolist()
        cells = ["" if math.isnan(value) else f"{value:.12g}" for value in values]
        table[column] = pd.Series(cells, table.index, object)
    table.to_csv(path, index=False, lineterminator="\n")


def save_table(table: pd.DataFrame, path: str | Path) -> None:
    """Save a table as we save ours: as CSV with twelve significant figures, and without its index.

    Text that a spreadsheet would run as a formula gets an apostrophe.

    Parameters
    ----------
    table
        Any DataFrame.
    path
        The file, which is replaced whole or not at all.

    Returns
    -------
    None

    Raises
    ------
    InputError
        If a folder has that name.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_table(pd.DataFrame({"node": ["=A1"], "flow": [0.1 + 0.2]}), f"{folder}/a.csv")
    ...     Path(folder, "a.csv").read_text().split()
    ['node,flow', "'=A1,0.3"]

    References
    ----------
    docs/outputs.md describes our tables.
    """
    with replacing(path) as temporary:
        write_csv(table, temporary)
