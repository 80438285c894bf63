"""Split delimited text into rows of cells, block by block."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.arrays import Ints
from cyclemod.readers.source import Source

BLANKS = " "
#: Stands for "do not split": each line is one cell.
WHOLE_LINE = "\n"
DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", BLANKS: "blanks"}
_PLAIN_COMMENT = r"^\s*([#%]+(\s|$)|##|%%|//)"
_ANY_COMMENT = r"^\s*([#%]|//)"
#: GROMACS writes .xvg files for Grace, whose commands start with @. Elsewhere that starts a name.
_XVG_SIGNATURE = r'(?m)^@\s*(TYPE\s+xy|(title|[xy]axis\s+label|s\d+\s+legend)\s+")'
_XVG_DIRECTIVE = r"^\s*@"
#: Characters searched for such a command; GROMACS's own comments take about a thousand.
_XVG_HEAD = 2**14
#: Rows from which the delimiter, the header and the layout are told; few enough for plain Python.
SAMPLE_ROWS = 500
#: Lines searched for those rows, since comments and empty lines may come first.
_SAMPLE_LINES = 20 * SAMPLE_ROWS
#: The share of lines that blanks must split to overrule commas; a title or two may not.
_NEARLY_ALL = 0.9
#: A delimiter that splits this share as many lines as the best wins, if it is earlier in the list.
_NEARLY_BEST = 0.75
#: In a file of so few lines, titles may be half of them.
_FEW_LINES = 6


@dataclass(frozen=True, eq=False)
class Rows:
    """Consecutive rows: the line on which each starts, and an Arrow list of its cells."""

    lines: Ints
    cells: Any

    @classmethod
    def of(cls, lines: list[int], cells: list[list[str]]) -> "Rows":
        return cls(np.array(lines, np.int64), pa.array(cells, pa.list_(pa.string())))

    def __len__(self) -> int:
        return len(self.lines)

    def keep(self, mask: Any) -> "Rows":
        return self if mask.all() else Rows(self.lines[mask], self.cells.filter(mask))

    def column(self, index: int) -> Any:
        """Return one column, trimmed, with "" where a row is too short."""
        starts = self.cells.offsets.to_numpy()
        at = starts[:-1] + index
        taken = self.cells.values.take(pa.array(at, mask=at >= starts[1:]))
        return pc.utf8_trim_whitespace(taken.fill_null(""))

    def widths(self) -> Ints:
        """Return each row's number of cells, not counting empty ones at its end."""
        starts = self.cells.offsets.to_numpy()
        filled = np.flatnonzero(
            as_mask(pc.not_equal(pc.utf8_trim_whitespace(self.cells.values), ""))
        )
        last = np.append(-1, filled)[np.searchsorted(filled, starts[1:])]
        return np.maximum(last + 1 - starts[:-1], 0)


def as_mask(flags: Any) -> Any:
    return flags.to_numpy(zero_copy_only=False)


def matching(cells: Any, pattern: str) -> Any:
    return as_mask(pc.match_substring_regex(cells, pattern))


def _split_line(line: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"(?=\s|$)|(\S+)', line)]
    if delimiter == WHOLE_LINE:
        quoted = re.fullmatch(r'\s*"(.*)"\s*', line)
        return [quoted[1].replace('""', '"') if quoted else line]
    return next(
        csv.reader([line[: csv.field_size_limit()]], delimiter=delimiter, skipinitialspace=True), []
    )


def sniff(source: Source, delimiter: str | None) -> tuple[str, str, list[str]]:
    """Return the delimiter, a pattern for comment lines, and the comments above the rows."""
    block = next(source.text_blocks(), "")
    lines = [line for line in block.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]
    directives = f"|{_XVG_DIRECTIVE}" if re.search(_XVG_SIGNATURE, block[:_XVG_HEAD]) else ""
    rows = [line for line in lines if not re.match(_ANY_COMMENT + directives, line)]
    rows = (rows or [line for line in lines if not re.match(_PLAIN_COMMENT, line)])[:SAMPLE_ROWS]
    if not rows:
        raise source.error("the file is empty" + (", apart from comments" if lines else ""))
    if declared := re.fullmatch(r'"?sep=(.)"?', rows[0].strip(" ")):
        delimiter = delimiter or declared[1]
    delimiter = delimiter or _likeliest_delimiter(rows)
    # Where a later cell starts with # or %, these marks begin names, as hashtags do.
    gap = r"[ \t]" if delimiter == BLANKS else re.escape(delimiter) + ' *"?'
    marked = delimiter != WHOLE_LINE and any(mark in block for mark in "#%")
    names = marked and re.search(rf"(?m)^(?![#%]+\s)[^\n]*[^\s]{gap}+[#%]\w", block)
    comment = _PLAIN_COMMENT if names or delimiter == WHOLE_LINE else _ANY_COMMENT
    return delimiter, comment + directives, lines[: lines.index(rows[0])]


def comment_cells(comment: str, delimiter: str) -> list[str]:
    """Split a comment line as if it were a row."""
    return [cell.strip() for cell in _split_line(comment.lstrip("#%/ \t"), delimiter)]


def _likeliest_delimiter(lines: list[str]) -> str:
    shares = {}
    for delimiter in DELIMITER_NAMES:
        rows = [_split_line(line.strip(" "), delimiter) for line in lines]
        shares[delimiter] = sum(len(row) > 1 for row in rows) / len(lines)
    # In "a b 1,5" the comma is a decimal mark, and in "a b {'w': 1, 'x': 2}" it is networkx's.
    ends = sum(bool(re.search(r"\S\s+\S+\s+(\d+,\d+|\{.*\})\s*$", line)) for line in lines)
    if ends >= shares[","] * len(lines) and shares[BLANKS] >= _NEARLY_ALL:
        shares[","] = 0
    # Blanks also occur within names, so they split only where nothing else does.
    best = max(share for delimiter, share in shares.items() if delimiter != BLANKS)
    if best > 0.5 or (best == 0.5 and len(lines) <= _FEW_LINES):
        return next(mark for mark, share in shares.items() if share >= _NEARLY_BEST * best)
    return BLANKS if shares[BLANKS] >= 0.5 else WHOLE_LINE


def split_rows(source: Source, delimiter: str, comment: str) -> Iterator[Rows]:
    """Yield all rows but the comments. An empty line is a row without text."""
    first_line = 1
    for block in source.text_blocks():
        lines = pc.split_pattern(pa.array([block.removesuffix("\n")]), "\n").values
        numbers = np.arange(first_line, first_line + len(lines))
        first_line += len(lines)
        if any(mark in block for mark in ("#", "%", "//", "@")):
            data = ~matching(lines, comment)
            lines, numbers = lines.filter(data), numbers[data]
        if delimiter == BLANKS:
            lines = _without_annotations(lines, block)
        if '"' in block and _quotes_are_idle(lines, delimiter):
            yield Rows(numbers, pc.split_pattern(pc.replace_substring(lines, '"', ""), delimiter))
        elif '"' in block:
            yield _split_quoted(source, lines.to_pylist(), numbers.tolist(), delimiter)
        elif delimiter == BLANKS:
            yield Rows(numbers, pc.ascii_split_whitespace(pc.utf8_trim_whitespace(lines)))
        else:
            yield Rows(numbers, pc.split_pattern(lines, delimiter))


def _quotes_are_idle(lines: Any, delimiter: str) -> bool:
    """Whether every pair of quotes wraps a whole cell that needs none, as R writes them."""
    if delimiter not in (",", ";", "\t"):
        return False
    cell = f'("[^"{delimiter}]*"|[^"{delimiter}]*)'
    return bool(matching(lines, f"^{cell}({delimiter}{cell})*$").all())


def _without_annotations(lines: Any, block: str) -> Any:
    """Drop comments at the ends of lines, and reduce networkx's dictionaries to their weight."""
    if "#" in block:
        lines = pc.replace_substring_regex(lines, r'\s#(\s[^"]*)?$', "")
    if "{" in block:
        lines = pc.replace_substring_regex(lines, r"\s\{.*'weight': ([^,}]+).*\}\s*$", r" \1")
        lines = pc.replace_substring_regex(lines, r"\s\{('.*)?\}\s*$", " 1")
    return lines


def _split_quoted(source: Source, lines: list[str], numbers: list[int], delimiter: str) -> Rows:
    if delimiter in (BLANKS, WHOLE_LINE):
        return Rows.of(numbers, [_split_line(line, delimiter) for line in lines])
    reader = csv.reader(
        [f"{line}\n" for line in lines] + ["\n"], delimiter=delimiter, skipinitialspace=True
    )
    starts, cells, done = [], [], 0
    try:
        for row in reader:
            if done < len(lines):
                if reader.line_num > len(lines):
                    raise csv.Error
                starts.append(numbers[done])
                cells.append(row)
            done = reader.line_num
    except csv.Error:
        raise source.error("a quotation mark opens here and never closes", numbers[done]) from None
    return Rows.of(starts, cells)
