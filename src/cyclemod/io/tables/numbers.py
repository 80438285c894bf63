"""Numbers as people write them: with decimal commas, or with marks between thousands."""

import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.arrays import Floats
from cyclemod._utils.messages import SHOWN_CHARACTERS, warn
from cyclemod.errors import InputError
from cyclemod.io.tables.delimited import as_mask, matching

_PLAIN = r"(?i)^[+-]?((\d+\.?\d*|\.\d+)(e[+-]?\d+)?|nan|inf|infinity)$"
_LOOSE = re.compile(r"(?i)[+−-]?([.,]?\d[\d.,'’ \u00a0\u202f]*(e[+-]?\d+)?|nan|inf|infinity)")
_GROUPED = r"^[+-]?[1-9]\d{{0,2}}([{0}]\d{{3}})+([{1}]\d*)?$"
_EITHER = r"^[+-]?[1-9]\d{{0,2}}[{0}]\d{{3}}$"
RECALCULATE = "open the workbook in a spreadsheet program, recalculate it and save it"

#: Builds the error for the cell at a position, from the cause.
Blame = Callable[[int, str], InputError]


def looks_numeric(cell: str) -> bool:
    return _LOOSE.fullmatch(cell) is not None


def parse_numbers(
    cells: Any, blame: Blame, *, decimal: str | None = None, comma_likely: bool = False
) -> Floats:
    """Return an Arrow column of text as numbers. An empty cell is an error.

    `comma_likely` says that the file is delimited as in countries with a decimal comma.
    """
    if decimal != "," and not comma_likely:
        try:
            return np.array(pc.cast(cells, pa.float64()))
        except pa.ArrowInvalid:
            pass
    plain = pc.replace_substring_regex(cells, r"(\d)[ '’\x{a0}\x{202f}](\d{3})", r"\1\2")
    plain = pc.replace_substring_regex(plain, r"(\d)[ '’\x{a0}\x{202f}](\d{3})", r"\1\2")
    plain = pc.replace_substring(plain, "−", "-")
    decimal = decimal or _decimal_mark(plain, blame, comma_likely)
    thousands = "." if decimal == "," else ","
    grouped = matching(plain, _GROUPED.format(thousands, decimal))
    valid = ~as_mask(pc.match_substring(plain, thousands)) | grouped
    plain = pc.replace_substring(pc.replace_substring(plain, thousands, ""), decimal, ".")
    valid &= matching(plain, _PLAIN)
    if not valid.all():
        first = int(np.argmin(valid))
        cell = cells[first].as_py()[:SHOWN_CHARACTERS]
        if cell.startswith("="):
            raise blame(first, f"is the formula {cell!r} with no stored value; {RECALCULATE}")
        raise blame(first, f"is {cell!r}, which is not a number" if cell else "is missing")
    return np.array(pc.cast(pc.utf8_ltrim(plain, "+"), pa.float64()))


def _decimal_mark(cells: Any, blame: Blame, comma_likely: bool) -> str:
    unclear = {}
    for mark, other in (".,", ",."):
        has, either = matching(cells, f"[{mark}]"), matching(cells, _EITHER.format(mark))
        grouped = matching(cells, _GROUPED.format(mark, other))
        if (grouped & ~either).any():
            return other
        if (has & ~grouped & matching(cells, rf"^[^{mark}]*[{mark}]\d*([eE].*)?$")).any():
            return mark
        unclear[mark] = either
    # Only cells such as 1,234 are left, which could be above a thousand or below two.
    mark = "," if unclear[","].any() else "."
    if not unclear[mark].any() or (mark == "." and not comma_likely):
        return mark
    first = int(np.argmax(unclear[mark]))
    doubt = f"is {cells[first].as_py()!r}, where {mark!r} could mark decimals or thousands"
    remedy = "say which is the decimal mark with --decimal . or --decimal ,"
    # Where all cells are alike, either reading gives the same proportions.
    if not (unclear[mark].all() or (comma_likely and not unclear["."].any())):
        raise blame(first, f"{doubt}; {remedy}")
    decimal = mark if comma_likely else "."
    reading = "decimals" if decimal == mark else "thousands"
    warn(str(blame(first, f"{doubt}. It was read as {reading}; {remedy}")))
    return decimal
