"""Split delimited text into rows of cells, block by block."""

import csv
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import filterfalse, islice
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.arrays import Ints
from cyclemod._utils.messages import note, warn
from cyclemod.io.source import Source
from cyclemod.io.tables.comments import (
    KONECT_HEADER,
    MARKED,
    MARKS,
    SPREADSHEET_ERROR,
    CommentRule,
    adjacency_preamble,
    is_xvg,
)

BLANKS = " "
#: Stands for "do not split": each line is one cell.
WHOLE_LINE = "\n"
DELIMITER_NAMES = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", BLANKS: "blanks"}
#: The attributes of an edge as networkx writes them: one cell, though it is not quoted.
DICTIONARY = r"""\{(?:['"].*)?\}"""
#: A row that starts with a tuple, which networkx does not quote, and goes on.
_TUPLES = r"\s*\([^()]*, .*?\)[ ,]+\S"
#: Rows from which the delimiter, the header and the layout are told; few enough for plain Python.
SAMPLE_ROWS = 500
#: Characters quoted of a skipped line: enough to know it again.
SHOWN_LINE = 60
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

    def extended(self, mask: Any, last: Any) -> "Rows":
        """Add one of the cells `last` to each row of the mask."""
        starts, count = self.cells.offsets.to_numpy(), len(self.cells.values)
        order = np.insert(np.arange(count), starts[1:][mask], count + np.arange(len(last)))
        cells = pa.concat_arrays([self.cells.values, last]).take(order)
        starts = (starts + np.append(0, np.cumsum(mask))).astype(np.int32)
        return Rows(self.lines, pa.ListArray.from_arrays(starts, cells))

    def column(self, index: int) -> Any:
        """Return one column, trimmed, with "" where a row is too short."""
        starts = self.cells.offsets.to_numpy()
        at = starts[:-1] + index
        taken = self.cells.values.take(pa.array(at, mask=at >= starts[1:]))
        return pc.utf8_trim_whitespace(taken.fill_null(""))

    def all_start_with_text(self) -> bool:
        """A quick way to tell that no row is empty."""
        return bool(pc.all(pc.not_equal(self.column(0), "")).as_py())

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


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    rule: CommentRule
    #: The comment lines above the first row.
    comments: list[str]
    first_row: list[str]
    #: The line of a header that lacks the cell above the row names, as R writes it.
    short_header: int | None = None


def sniff(source: Source, delimiter: str | None, names: Collection[str]) -> Dialect:
    """Find how a text is written. A line that starts with one of the `names` is no comment."""
    block = next(source.text_blocks(), "")
    lines = [line for line in block.split("\n", _SAMPLE_LINES)[:_SAMPLE_LINES] if line.strip()]
    rule = CommentRule(is_xvg(source), preamble=adjacency_preamble(lines))
    rows = _first_rows(lines, rule) or _first_rows(lines, replace(rule, only_plain=True))
    if not rows:
        raise source.error("the file is empty" + (", apart from comments" if lines else ""))
    if declared := re.fullmatch(r'"?sep=(.)"?', rows[0].strip(" ")):
        delimiter = delimiter or declared[1]
    rows = [re.sub(rf"(?<=[\s,;|]){DICTIONARY}\s*$", "{}", row) for row in rows]
    delimiter = delimiter or _declared_delimiter(lines, rows) or _likeliest_delimiter(rows)
    split = partial(_split_line, delimiter=delimiter)
    if delimiter in (BLANKS, ",") and all(re.match(_TUPLES, row) for row in rows):
        raise source.error(
            "its names are tuples such as (0, 1), whose blanks and commas also part the cells; "
            "save it with tabs between the cells, or quote the names"
        )
    only_plain = delimiter == WHOLE_LINE
    if not only_plain and any(mark in block for mark in ("#", "%", "//")):
        # Where a later cell starts with # or %, these marks begin names, as hashtags do.
        gap = r"[ \t]" if delimiter == BLANKS else re.escape(delimiter) + ' *"?'
        only_plain = bool(re.search(rf"(?m)^(?![#%]+\s)[^\n]*[^\s]{gap}+[#%]\w", block))
        if delimiter != BLANKS:
            marked = (line for line in lines if re.search(f"{gap}(#|%|//)", line))
            later = (cell.strip() for line in marked for cell in split(line)[1:])
            names = {*names, *(cell for cell in later if cell.startswith(MARKS) and cell[1:])}
    rule = replace(rule, only_plain=only_plain, split=split, names=names)
    if not (rows := _first_rows(lines, rule)):
        rule = replace(rule, only_plain=True)
        rows = _first_rows(lines, rule)
    has_row_names = re.match(r'"[^"].*\n"\d+"', "\n".join(rows[:2]))
    is_short = has_row_names and {len(split(row)) for row in rows[1:]} == {len(split(rows[0])) + 1}
    short = block.split("\n", _SAMPLE_LINES).index(rows[0]) + 1 if is_short else None
    return Dialect(delimiter, rule, lines[: lines.index(rows[0])], split(rows[0]), short)


def _first_rows(lines: list[str], rule: CommentRule) -> list[str]:
    return list(islice(filterfalse(rule.holds, lines), SAMPLE_ROWS))


def _declared_delimiter(lines: list[str], rows: list[str]) -> str | None:
    """KONECT mixes blanks and tabs, and most rows of an adjacency list may have one cell."""
    if re.match(KONECT_HEADER, lines[0]) and "," not in rows[0]:
        return BLANKS
    if adjacency_preamble(lines):
        counts = {mark: sum(mark in row for row in rows) for mark in DELIMITER_NAMES}
        return max(counts, key=counts.__getitem__)
    return None


def comment_cells(comment: str, delimiter: str) -> list[str]:
    """Split a comment line as if it were a row."""
    return [cell.strip() for cell in _split_line(comment.lstrip("#%/ \t"), delimiter)]


def _likeliest_delimiter(lines: list[str]) -> str:
    shares = {}
    for delimiter in DELIMITER_NAMES:
        rows = [_split_line(line.strip(" "), delimiter) for line in lines]
        shares[delimiter] = sum(len(row) > 1 for row in rows) / len(lines)
    # In "a b 1,5" the comma is a decimal mark.
    ends = sum(bool(re.search(r"\S\s+\S+\s+\d+,\d+\s*$", line)) for line in lines)
    if ends >= shares[","] * len(lines) and shares[BLANKS] >= _NEARLY_ALL:
        shares[","] = 0
    # Blanks also occur within names, so they split only where nothing else does.
    best = max(share for delimiter, share in shares.items() if delimiter != BLANKS)
    if best > 0.5 or (best == 0.5 and len(lines) <= _FEW_LINES):
        return next(mark for mark, share in shares.items() if share >= _NEARLY_BEST * best)
    return BLANKS if shares[BLANKS] >= 0.5 else WHOLE_LINE


def split_rows(source: Source, dialect: Dialect) -> Iterator[Rows]:
    """Yield all rows but the comments. An empty line is a row without text."""
    first_line, delimiter = 1, dialect.delimiter
    for block in source.text_blocks():
        if dialect.short_header and first_line == 1:
            *above, rest = block.split("\n", dialect.short_header - 1)
            block = "\n".join([*above, f'""{delimiter}{rest}'])
        lines = pc.split_pattern(pa.array([block.removesuffix("\n")]), "\n").values
        numbers = np.arange(first_line, first_line + len(lines))
        first_line += len(lines)
        if any(mark in block for mark in MARKS):
            data = ~_comment_mask(source, dialect, lines, numbers)
            lines, numbers = lines.filter(data), numbers[data]
        if delimiter == BLANKS and "#" in block:
            lines = pc.replace_substring_regex(lines, r"""\s#(\s[^"}]*)?$""", "")
        if "{" in block and delimiter != WHOLE_LINE:
            yield _split_before_dictionaries(source, lines, numbers, delimiter)
        else:
            yield _split(source, lines, numbers, delimiter, has_quotes='"' in block)


def _comment_mask(source: Source, dialect: Dialect, lines: Any, numbers: Ints) -> Any:
    """Return which lines are comments, and tell of those where that is in doubt."""
    mask = matching(lines, MARKED)
    marked = lines.filter(mask)
    if (errors := matching(marked, rf"^\s*{SPREADSHEET_ERROR}")).any():
        warn(
            f"{source.name}, line {numbers[mask][errors][0]} starts with a spreadsheet's error. "
            "It was read as a row, not as a comment; mend it or remove it."
        )
    mask[mask.copy()] = [dialect.rule.holds(line) for line in marked.to_pylist()]
    above, below = set(dialect.comments), []
    for number, comment in zip(numbers[mask], lines.filter(mask).to_pylist(), strict=True):
        doubtful = dialect.rule.could_be_row(comment, dialect.first_row)
        if comment not in above:
            below.append(number)
        elif doubtful:  # Up there it may be a header, which has neither numbers nor nodes.
            later = dialect.rule.split(comment)[1:]
            doubtful = any(cell in dialect.first_row or cell[:1].isdigit() for cell in later)
        if doubtful:
            warn(
                f"{source.name}, line {number}: {comment[:SHOWN_LINE]!r} was skipped as a comment, "
                "as is any line like it. If it is a row, put its first cell in quotation marks."
            )
            return mask
    if below:
        note(f"Skipped comments between the rows of {source.name}, from line {below[0]} on.")
    return mask


def _split(source: Source, lines: Any, numbers: Ints, delimiter: str, *, has_quotes: bool) -> Rows:
    if has_quotes and _quotes_are_idle(lines, delimiter):
        return Rows(numbers, pc.split_pattern(pc.replace_substring(lines, '"', ""), delimiter))
    if has_quotes:
        return _split_quoted(source, lines.to_pylist(), numbers.tolist(), delimiter)
    if delimiter == BLANKS:
        return Rows(numbers, pc.ascii_split_whitespace(pc.utf8_trim_whitespace(lines)))
    return Rows(numbers, pc.split_pattern(lines, delimiter))


def _split_before_dictionaries(source: Source, lines: Any, numbers: Ints, delimiter: str) -> Rows:
    gap = r"\s" if delimiter == BLANKS else rf"\Q{delimiter}\E *"
    parts = pc.extract_regex(lines, rf"^(?P<ends>.*?){gap}(?P<last>{DICTIONARY})\s*$")
    lines = pc.coalesce(pc.struct_field(parts, "ends"), lines)
    rows = _split(source, lines, numbers, delimiter, has_quotes=matching(lines, '"').any())
    last = pc.struct_field(parts, "last").take(np.searchsorted(numbers, rows.lines))
    return rows.extended(as_mask(last.is_valid()), last.drop_null())


def _quotes_are_idle(lines: Any, delimiter: str) -> bool:
    """Whether every pair of quotes wraps a whole cell that needs none, as R writes them."""
    if delimiter not in (",", ";", "\t"):
        return False
    cell = f'("[^"{delimiter}]*"|[^"{delimiter}]*)'
    return bool(matching(lines, f"^{cell}({delimiter}{cell})*$").all())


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
