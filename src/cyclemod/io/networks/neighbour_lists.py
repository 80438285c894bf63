"""Tables with a node and any number of its targets in each row: adjacency lists and SIF."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils import limits
from cyclemod._utils.messages import warn
from cyclemod.io.networks.edges import Edges
from cyclemod.io.tables.columns import names_both_ends
from cyclemod.io.tables.comments import adjacency_preamble
from cyclemod.io.tables.delimited import DICTIONARY, as_mask, matching
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import TITLE_ROWS, Table
from cyclemod.options import UNWEIGHTED, NetworkOptions

#: Rows of so many different lengths are no edges with an optional weight or remark.
_MANY_WIDTHS = 4


def read_neighbour_list(table: Table, options: NetworkOptions) -> Edges | None:
    """Read an adjacency list or Cytoscape's SIF. Return None if the table is neither."""
    told = options.layout or options.source or options.target or options.header
    if told or table.has_header or options.weight not in (None, UNWEIGHTED):
        return None
    rows = [row.cells for row in table.sample]
    if adjacency_preamble(table.comments):
        return _read(table, "an adjacency list", 1)
    if any(names_both_ends(row, options) for row in [*rows[:TITLE_ROWS], table.last_comment]):
        return None
    called_sif = ".sif" in table.source.name.lower()
    if _has_interactions(rows) and (called_sif or _targets_stand_third(rows)):
        if not called_sif:
            _warn_of_guess(table, "SIF: a source, a kind of interaction, then targets")
        if any(row[1:2] == ["pp"] for row in rows):
            warn("Interactions of the kind 'pp' were read one way, as SIF declares no direction.")
        return _read(table, "SIF", 2)
    if _is_adjacency_list(rows):
        _warn_of_guess(table, "an adjacency list: a source, then all its targets")
        return _read(table, "an adjacency list", 1)
    return None


def _warn_of_guess(table: Table, layout: str) -> None:
    warn(f"{table.source.name} was read as {layout}. If a row is one edge, pass --layout edges.")


def _has_interactions(rows: list[list[str]]) -> bool:
    """Whether the second column holds words that are never nodes."""
    kinds = {row[1] for row in rows if len(row) > 1}
    nodes = {cell for row in rows for cell in (row[0], *row[2:])}
    if not kinds or any(len(row) == 2 for row in rows):
        return False
    return not (kinds & nodes or any(map(looks_numeric, kinds)))


def _targets_stand_third(rows: list[list[str]]) -> bool:
    sources, targets = {row[0] for row in rows}, {cell for row in rows for cell in row[2:]}
    return 2 * len(sources & targets) > min(len(sources), len(targets)) > 1


def _is_adjacency_list(rows: list[list[str]]) -> bool:
    """Whether each node has one row, and the cells behind the second are nodes too."""
    further = [cell for row in rows for cell in row[2:]]
    if not further or len({row[0] for row in rows}) < len(rows):
        return False
    if any("" in row or len(set(row[1:])) < len(row[1:]) for row in rows):
        return False
    widths = {len(row) for row in rows} - {1}
    if len(widths) >= _MANY_WIDTHS:
        return not any(looks_numeric(cell) and not cell.isdecimal() for cell in further)
    if len(widths) == 1 and any(map(looks_numeric, further)):
        return False
    nodes = {cell for row in rows for cell in row[:2]}
    is_title = not {cell for row in rows[1:] for cell in row}.intersection(rows[0])
    return not is_title and 2 * sum(cell in nodes for cell in further) > len(further)


def _read(table: Table, title: str, first_target: int) -> Edges:
    texts, places = [], []
    for rows in table.blocks(table.sample[0].line):
        counts = np.diff(rows.cells.offsets.to_numpy())
        cells = pc.utf8_trim_whitespace(rows.cells.flatten())
        place = np.arange(len(cells)) - np.repeat(np.cumsum(counts) - counts, counts)
        filled, lines = as_mask(pc.not_equal(cells, "")), np.repeat(rows.lines, counts)
        table.refuse((place == 0) & ~filled, lines, "the row has no source")
        widths = rows.widths()
        table.refuse((widths > 1) & (widths <= first_target), rows.lines, "the row has no target")
        cause = "an adjacency list with attributes cannot be read; save it as an edge list"
        table.refuse(matching(cells, f"^{DICTIONARY}$"), lines, cause)
        is_node = filled & ((place == 0) | (place >= first_target))
        texts.append(cells.filter(is_node))
        places.append(place[is_node])
    is_source = np.concatenate(places) == 0
    limits.check("edges", int((~is_source).sum()), limits.EDGES)
    coded = pc.dictionary_encode(pa.chunked_array(texts)).combine_chunks()
    codes = coded.indices.to_numpy()
    sources = codes[is_source][np.cumsum(is_source) - 1][~is_source]
    notes = [f"Read {table.source.name} as {title} ({table.description}); each edge has weight 1."]
    names = coded.dictionary.to_pylist()
    return Edges(names, sources, codes[~is_source], np.ones(len(sources)), notes)
