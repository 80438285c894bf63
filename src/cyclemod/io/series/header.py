"""The names of a sequence's columns: declared in comments, or in a row above the frames."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from cyclemod._utils.messages import listed
from cyclemod.io.series.gaps import is_mark
from cyclemod.io.tables.delimited import comment_cells
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import TITLE_ROWS, Row, Table, widest
from cyclemod.options import SequenceOptions

#: A word above more than this share of numbers is a header. The rest may be marks such as NA.
_NUMERIC_SHARE = 0.8
_USUAL_HEADERS = ("state", "states", "label", "node", "cluster", "sequence")
#: How PLUMED names its columns, and how an .xvg file names its first column and the others.
_FIELDS = r"[ \t]*#![ \t]*FIELDS[ \t]+(.*)"
_AXIS = re.compile(r'\s*@\s*([xy])axis\s+label\s+"(.*)"')
_UNIT = re.compile(r"[(\[]\S*[)\]]")
_LEGEND = re.compile(r'\s*@\s*(?:s|legend\s+string\s+)(\d+)\s+(?:legend\s+)?"(.*)"')


@dataclass(frozen=True)
class Header:
    names: list[str] | None
    #: The line on which the frames start.
    first_line: int
    #: The comment that holds the names, if no row does.
    comment: str | None = None
    #: Whether nothing tells if the first row is a frame.
    in_doubt: bool = False


def find_header(table: Table, options: SequenceOptions) -> Header:
    named = [name for name in (*options.column, options.trajectory) if name]
    wanted = {name.strip().lower() for name in named if not name.isdecimal()}
    stated = table.has_header if options.header is None else options.header
    first, *rest = table.body
    if stated is not False and wanted:
        for row in table.sample[:TITLE_ROWS]:
            if wanted <= set(map(str.lower, row.cells)):
                return Header(row.cells, row.line + 1)
    if not stated and (header := _declared(table) or _commented(table, wanted)):
        return header
    if stated is None and not (wanted or _looks_like_header(first, rest, options)):
        words = [cell for cell in first.cells if not (looks_numeric(cell) or is_mark(cell))]
        return Header(None, first.line, in_doubt=bool(words))
    return Header(None, first.line) if stated is False else Header(first.cells, first.line + 1)


def repeats_in_comments(table: Table, header: Header) -> Iterator[int]:
    """Yield the lines on which a header that is a comment comes again, as after a restart."""
    if header.comment is None:
        return
    fields = re.match(_FIELDS, header.comment)
    pattern = re.compile(f"(?m)^{_FIELDS if fields else re.escape(header.comment)}$")
    line = 1
    for block in table.source.text_blocks():
        counted = 0
        for found in pattern.finditer(block):
            line, counted = line + block.count("\n", counted, found.start()), found.start()
            if line < header.first_line:
                continue
            if fields and found[1].split() != header.names:
                cause = f"the fields change to {listed(found[1].split())}; split the file here"
                raise table.error(cause, line)
            yield line
        line += block.count("\n", counted)


def _declared(table: Table) -> Header | None:
    """Return the names that PLUMED's FIELDS or the legends of an .xvg file give."""
    line, width = table.body[0].line, widest(table.body)
    for comment in reversed(table.comments):
        if fields := re.match(_FIELDS, comment):
            return Header(fields[1].split(), line, comment)
    axes = {found[1]: found for found in map(_AXIS.match, table.comments) if found}
    legends = {int(found[1]) + 1: found for found in map(_LEGEND.match, table.comments) if found}
    labels = {1: axes["y"]} if width == 2 and "y" in axes else {}
    labels |= ({0: axes["x"]} if "x" in axes else {}) | legends
    if not labels:
        return None
    names = [labels[k][2] if k in labels else f"column {k + 1}" for k in range(width)]
    return Header(names, line, labels[max(labels)].string)


def _commented(table: Table, wanted: set[str]) -> Header | None:
    """Return the last comment that names the wanted columns."""
    if not (wanted and table.delimiter):
        return None
    width = widest(table.body)
    for comment in reversed(table.comments):
        names: list[str] = []
        for cell in comment_cells(comment, table.delimiter):
            is_unit = names and _UNIT.fullmatch(cell)  # Blanks part "time (ps)" too.
            names.append(f"{names.pop()} {cell}" if is_unit else cell)
        if not wanted <= set(map(str.lower, names)):
            continue
        if len(names) == width + 1 and names[0].endswith(":"):  # As in "# Columns: t x".
            names = names[1:]
        if len(names) != width:
            raise table.source.error(
                f"the comment that names the columns has {len(names)} names for {width} columns; "
                "give --column a number"
            )
        return Header(names, table.body[0].line, comment)
    return None


def _looks_like_header(first: Row, rest: list[Row], options: SequenceOptions) -> bool:
    others = [row for row in rest if row.cells != first.cells]
    above_numbers = any(
        not (looks_numeric(cell) or is_mark(cell))
        and _mostly_numbers([row.cell(k) for row in others])
        for k, cell in enumerate(first.cells)
    )
    # A lone word that comes again among numbers may be one more state.
    may_be_state = len(others) < len(rest) and len(first.cells) == 1 and not options.states
    usual = any(cell.lower() in _USUAL_HEADERS for cell in first.cells)
    if may_be_state:
        return usual and _repeats_like_header(first, rest)
    return usual or above_numbers


def _repeats_like_header(first: Row, rest: list[Row]) -> bool:
    """A header has frames below it, so it never comes twice in a row, or last."""
    same = [True, *(row.cells == first.cells for row in rest), True]
    return not any(this and following for this, following in pairwise(same))


def _mostly_numbers(cells: Sequence[str]) -> bool:
    given = [cell for cell in cells if cell and not is_mark(cell)]
    return sum(map(looks_numeric, given)) > _NUMERIC_SHARE * len(given)
