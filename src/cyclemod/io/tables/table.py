"""A table of text cells from any tabular file, with its title lines and header told apart."""

import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.caching import cached_property
from cyclemod._utils.messages import listed, warn
from cyclemod.errors import InputError
from cyclemod.io.source import Source
from cyclemod.io.tables import delimited
from cyclemod.io.tables.delimited import SAMPLE_ROWS, SHOWN_LINE, Rows, as_mask
from cyclemod.io.tables.numbers import looks_numeric, parse_numbers
from cyclemod.options import TableOptions

#: Rows in which the header is sought. Titles are short, and a match far down is more likely data.
TITLE_ROWS = 20


@dataclass(frozen=True)
class Row:
    line: int
    #: Trimmed, and without empty cells at the end.
    cells: list[str]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""


@dataclass(eq=False)
class Table:
    source: Source
    #: Starts a pass over all rows.
    rows: Callable[[], Iterator[Rows]]
    #: The format in words, such as "text split by commas".
    description: str
    delimiter: str | None = None
    #: The comment lines above the first row, as they are written.
    comments: list[str] = field(default_factory=list)
    #: Whether the format itself says that the first row holds the column names.
    has_header: bool | None = None
    decimal: str | None = None

    @property
    def last_comment(self) -> list[str]:
        """The cells of the last comment before the first row, which is often a header."""
        if not (self.comments and self.delimiter):
            return []
        return delimited.comment_cells(self.comments[-1], self.delimiter)

    def error(self, cause: str, line: int | None = None) -> InputError:
        return self.source.error(cause, line, "line" if self.delimiter else "row")

    def refuse(self, faulty: Any, lines: Ints, cause: str) -> None:
        """Blame the line of the first that is faulty, if any is."""
        if faulty.any():
            raise self.error(cause, int(lines[faulty.argmax()]))

    @cached_property
    def sample(self) -> list[Row]:
        """The first rows that hold any text."""
        sample: list[Row] = []
        for rows in self.rows():
            widths = rows.widths()
            for index in np.flatnonzero(widths)[: SAMPLE_ROWS - len(sample)]:
                cells = rows.cells[index].as_py()[: widths[index]]
                sample.append(Row(int(rows.lines[index]), [cell.strip() for cell in cells]))
            if len(sample) == SAMPLE_ROWS:
                break
        if not sample:
            raise self.error("the file is empty")
        return sample

    @cached_property
    def body(self) -> list[Row]:
        """The sample without the title lines above it, which are too narrow to be rows."""
        counts = Counter(len(row.cells) for row in self.sample)
        usual = max(counts, key=lambda width: (counts[width], width))
        for index, row in enumerate(self.sample[:TITLE_ROWS]):
            width = len(row.cells)
            prose = self.delimiter == delimited.BLANKS and not any(map(looks_numeric, row.cells))
            if width >= min(usual, 2) and not (prose and not usual - 1 <= width <= usual):
                return self.sample[index:]
        return self.sample

    def blocks(self, first_line: int, *, keep_empty: bool = False) -> Iterator[Rows]:
        """Yield the rows from a line on."""
        for rows in self.rows():
            wanted = rows.lines >= first_line
            if not (keep_empty or rows.all_start_with_text()):
                wanted &= rows.widths() > 0
            rows = rows.keep(wanted)
            if len(rows):
                yield rows

    def titles(self, first_line: int, nodes: Collection[str]) -> list[str]:
        """Return a note on the rows above a line, and warn if one of them names a node."""
        skipped = [row for row in self.sample if row.line < first_line]
        shown = [repr(" ".join(row.cells).strip()[:SHOWN_LINE]) for row in skipped]
        for row, text in zip(skipped, shown, strict=True):
            if any(cell in nodes for cell in row.cells[:2] + row.cells[-1:]):
                warn(f"{self.source.name}: {text} was skipped as a title, though it names a node.")
        more = f", and {len(shown) - 1} more lines" if len(shown) > 1 else ""
        return [f"Skipped as a title: {shown[0]}{more}."] if shown else []

    def columns(self, first_line: int, indices: list[int], width: int) -> tuple[Ints, list[Any]]:
        """Return the rows' line numbers and some of the `width` columns, as Arrow text."""
        lines, parts = [np.empty(0, np.int64)], []
        mark = "a blank" if self.delimiter == delimited.BLANKS else "the separator"
        cause = f"this row has more than {width} cells; quote any name or number that contains "
        for rows in self.blocks(first_line):
            if np.diff(rows.cells.offsets.to_numpy()).max() > width:
                self.refuse(rows.widths() > width, rows.lines, cause + mark)
            lines.append(rows.lines)
            parts.append([rows.column(index) for index in indices])
        chunks = ([part[k] for part in parts] for k in range(len(indices)))
        return np.concatenate(lines), [pa.chunked_array(chunk, pa.string()) for chunk in chunks]

    def named_columns(
        self, first_line: int, header: list[str] | None, indices: list[int], width: int
    ) -> tuple[Ints, dict[int, Any], int]:
        """Return the rows' lines, some columns by position, and how often the header came again."""
        lines, columns = self.columns(first_line, indices, width)
        by_index, count = dict(zip(indices, columns, strict=True)), len(lines)
        if header:  # Files that were joined end to end repeat their header.
            same = [as_mask(pc.equal(cells, header[index])) for index, cells in by_index.items()]
            if (repeated := np.all(same, axis=0)).any():
                lines = lines[~repeated]
                by_index = {index: cells.filter(~repeated) for index, cells in by_index.items()}
        if not len(lines):
            raise self.error("the file is empty, apart from its header")
        return lines, by_index, count - len(lines)

    def numbers(self, cells: Any, lines: Ints, what: str) -> Floats:
        """Parse a column, and blame a bad cell on its line."""
        return parse_numbers(
            cells,
            lambda index, cause: self.error(f"{what} {cause}", int(lines[index])),
            decimal=self.decimal,
            comma_likely=self.delimiter == ";",
        )


def text_table(source: Source, options: TableOptions, names: Collection[str] = ()) -> Table:
    """Open delimited text. A line that starts with one of the `names` is never a comment."""
    dialect = delimited.sniff(source, options.delimiter, names)
    delimiter = dialect.delimiter
    name = delimited.DELIMITER_NAMES.get(delimiter, repr(delimiter))
    description = "text" if delimiter == delimited.WHOLE_LINE else f"text split by {name}"
    rows = partial(delimited.split_rows, source, dialect)
    return Table(source, rows, description, delimiter, dialect.comments, decimal=options.decimal)


def widest(rows: list[Row]) -> int:
    return max((len(row.cells) for row in rows), default=0)


def words(name: str) -> list[str]:
    """Split a column name into lower-case words.

    >>> words("FromNodeId"), words("pre_root_id")
    (['from', 'node', 'id'], ['pre', 'root', 'id'])
    """
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", name).lower())


def find_column(header: list[str] | None, width: int, wanted: str, flag: str) -> int:
    """Return the position of a column given by its name, or by its number counting from 1."""
    names = header or []
    for fold in (str, lambda name: name.strip().lower()):
        found = [index for index, name in enumerate(names) if fold(name) == fold(wanted)]
        if len(found) > 1:
            raise InputError(f"{len(found)} columns are called {wanted!r}; give {flag} a number")
        if found:
            return found[0]
    if wanted.isdecimal() and 1 <= int(wanted) <= width:
        return int(wanted) - 1
    choices = f"the columns are {listed(names)}" if names else f"give a number from 1 to {width}"
    raise InputError(f"there is no column {wanted!r} for {flag}; {choices}")
