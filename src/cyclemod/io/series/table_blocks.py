"""The frames of a table in a file."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from cyclemod._utils.messages import SHOWN_CHARACTERS, listed, warn
from cyclemod.io.series.angles import declared_periods
from cyclemod.io.series.blocks import Block, Findings, unused_columns, within
from cyclemod.io.series.clock import Clock
from cyclemod.io.series.gaps import measurements
from cyclemod.io.series.header import find_header
from cyclemod.io.series.rows import END_OF_SET, RunNames, rows_by_part
from cyclemod.io.series.time_column import find_time_column
from cyclemod.io.tables.dates import as_text
from cyclemod.io.tables.delimited import BLANKS, WHOLE_LINE, Rows
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import Table, text_table, widest
from cyclemod.options import SequenceOptions


def table_blocks(found: Findings, table: Table, name: Any) -> Iterator[Block]:
    table = _unsplit(table, found.options)
    heading = find_header(table, found.options)
    width = max(len(heading.names or ()), widest(table.body))
    header = heading.names and heading.names + [""] * (width - len(heading.names))
    named, run = found.named(header, width)
    sample = [row for row in table.sample if row.line >= heading.first_line]
    sample = [row for row in sample if row.cells not in (heading.names, [END_OF_SET])]
    unused = {k: [row.cell(k) for row in sample] for k in unused_columns(width, named, run, width)}
    sampled_runs = None if run is None else np.array([row.cell(run) for row in sample])
    time = find_time_column(
        header, pd.DataFrame(unused, dtype=str), sampled_runs, found.options.clock
    )
    columns = found.chosen(header, width, named, [run, *(time.parts if time else ())])
    if not (found.options.states or time):
        found.options.refuse(["decimal"], "does not apply to states, only to measurements")
    found.periods.append(declared_periods(table.comments))
    hint = f"; line {heading.first_line} is the first frame, unless you pass --header"
    found.notes.append(
        f"Read {table.source.name} as a sequence ({table.description}), "
        f"from {listed(found.columns)}{'' if header else hint}."
    )
    clock, first_row = time and Clock(time, table.error), found.rows
    run_names, first_state, first_seen = RunNames(), table.body[0].cell(columns[0]), 0
    for part, rows in rows_by_part(table, heading, width):
        if clock:  # The times tell whether an empty row stands for a frame.
            rows = rows.keep(rows.widths() > 0)
        if not len(rows):
            continue
        runs = within(name, None if run is None else rows.column(run).to_numpy(False))
        runs = run_names.of(runs, part)
        if clock:
            _take_times(clock, table, rows, runs)
        cells = [rows.column(k) for k in columns]
        if heading.in_doubt and first_seen < 2:
            first_seen += pc.sum(pc.equal(cells[0], first_state)).as_py()
        if found.options.states:
            titled = zip(cells, found.columns, strict=True)
            values = [measurements(table, part, rows.lines, repr(title)) for part, title in titled]
            yield Block(np.column_stack(values), runs)
        else:
            yield Block(cells[0], runs)
    if clock:
        found.keep_timing(clock, table.source.name, first_row)
    if first_seen == 1 and not looks_numeric(first_state):
        warn(
            f"{table.source.name}: line {heading.first_line} was read as a frame, but its state "
            f"{first_state[:SHOWN_CHARACTERS]!r} never comes again. Say whether it is a header "
            "with --header or --no-header."
        )


def _take_times(clock: Clock, table: Table, rows: Rows, runs: Any) -> None:
    time = clock.column
    if time.unit:
        cells = rows.column(next(iter(time.parts)))
        clock.take(
            measurements(table, cells, rows.lines, f"the time {time.title}"), runs, rows.lines
        )
    else:
        text = time.text(lambda k: as_text(rows.column(k).to_pandas()))
        clock.take_text(text, runs, rows.lines)


def _unsplit(table: Table, options: SequenceOptions) -> Table:
    """Without --column, "light rain" is one state and not two columns."""
    wants_columns = options.column or options.trajectory or options.delimiter
    if table.delimiter == BLANKS and not (wants_columns or options.states):
        rows = [row for row in table.sample[1:] if row.cells != [END_OF_SET]]
        rows = [row for row in rows if row.cells != table.sample[0].cells] or rows
        if not all(len(row.cells) > 1 and looks_numeric(row.cells[0]) for row in rows):
            return text_table(table.source, replace(options, delimiter=WHOLE_LINE))
    return table
