"""The table of file formats. A file's content tells its format, as extensions are often wrong."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any

from cyclemod.options import NetworkOptions, TableOptions
from cyclemod.readers import array_files
from cyclemod.readers.edges import Edges
from cyclemod.readers.graph_files.gexf import read_gexf
from cyclemod.readers.graph_files.gml import read_gml
from cyclemod.readers.graph_files.graphml import read_graphml
from cyclemod.readers.graph_files.pajek import OPENINGS, read_pajek
from cyclemod.readers.idle_options import FOR_CELLS, reject_idle
from cyclemod.readers.source import ZIP_SIGNATURES, Source
from cyclemod.readers.tables.table import Table, text_table
from cyclemod.readers.tables.typed import excel_table, parquet_table


@dataclass(frozen=True)
class Format:
    """A format has either `edges`, which reads a network, or `table`, which opens its cells."""

    title: str
    recognises: Callable[[Source], Any]
    edges: Callable[[Source, NetworkOptions], Edges] | None = None
    table: Callable[[Source, TableOptions], Table] | None = None
    #: Which it takes of the options that only some inputs take.
    takes: tuple[str, ...] = ()
    #: Whether its `edges` bring the nodes' attributes, so that it can serve as a node table.
    has_node_data: bool = False
    #: Yields its arrays as the frames of a sequence, each with its name if it has one.
    arrays: Callable[[IO[bytes]], Iterator[tuple[str | None, Any]]] | None = None

    def open_table(self, source: Source, options: TableOptions) -> Table:
        if self.table is None:
            raise source.error(f"a table is needed here, and this is {self.title}")
        return self.table(source, options)


def _bytes(*signatures: bytes) -> Callable[[Source], Any]:
    return lambda source: source.head.startswith(signatures)


def _text(pattern: str) -> Callable[[Source], Any]:
    return lambda source: re.match(pattern, source.head_text, re.IGNORECASE | re.DOTALL)


def _is_npz(source: Source) -> bool:
    return bool(source.members) and all(own.filename.endswith(".npy") for own in source.members)


FORMATS = (
    Format(
        "a NumPy file",
        _bytes(b"\x93NUMPY"),
        array_files.read_npy,
        takes=("layout",),
        arrays=array_files.npy_arrays,
    ),
    Format(
        "a NumPy archive",
        _is_npz,
        array_files.read_npz,
        takes=("layout",),
        arrays=array_files.npz_arrays,
    ),
    Format(
        "a Parquet file",
        lambda source: source.head.startswith(b"PAR1") and b"\0" in source.head,
        table=parquet_table,
        takes=FOR_CELLS,
    ),
    Format(
        "a workbook",
        lambda source: any(own.filename == "xl/workbook.xml" for own in source.members),
        table=excel_table,
        takes=(*FOR_CELLS, "sheet"),
    ),
    Format(
        "a Matrix Market file",
        _text(r"\s*%%?MatrixMarket"),
        array_files.read_matrix_market,
        takes=("layout",),
    ),
    Format(
        "a GraphML file",
        _text(r"\s*<(?=[?!]|(\w+:)?graphml).*?(?<=<)(\w+:)?graphml\b"),
        read_graphml,
        has_node_data=True,
    ),
    Format(
        "a GEXF file",
        _text(r"\s*<(?=[?!]|(\w+:)?gexf).*?(?<=<)(\w+:)?gexf\b"),
        read_gexf,
        has_node_data=True,
    ),
    Format(
        "a GML file",
        _text(
            r'(\s*+(#[^\n]*\n|[a-z]\w*+\s++("[^"]*"|[-+.\d]\S*+)|(Creator|Version|comment)\b[^\n]*\n))*+'
            r"\s*graph\s*\["
        ),
        read_gml,
        has_node_data=True,
    ),
    Format("a Pajek file", _text(rf"(\s*[%#][^\n]*\n)*+\s*\*({'|'.join(OPENINGS)})\s"), read_pajek),
)
#: What a file is if it is of no other format, nor one of the unreadable ones.
_TEXT = Format("a text file", _bytes(b""), table=text_table, takes=(*FOR_CELLS, "delimiter"))
_is_zip = _bytes(*ZIP_SIGNATURES)
_UNREADABLE = {
    "this is an old or encrypted workbook; save it as .xlsx or .csv": _bytes(b"\xd0\xcf\x11\xe0"),
    "this archive is neither .xlsx nor .npz; unpack it, or save it as .csv": _is_zip,
    "this is XML or HTML, but neither GraphML nor GEXF": _text(r"\s*<(\?xml|!doctype|html)"),
}


def detect(source: Source, options: TableOptions) -> Format:
    """Return the file's format, and refuse or warn of the options that it does not take."""
    found = next((own for own in FORMATS if own.recognises(source)), _TEXT)
    for cause, recognises in _UNREADABLE.items():
        if found is _TEXT and recognises(source):
            raise source.error(cause)
    if found.table and options.sheet is not None and "sheet" not in found.takes:
        raise source.error("it is not a workbook, so leave out --sheet")
    if found.edges and isinstance(options, NetworkOptions) and (options.source or options.target):
        raise source.error("it has no columns, so leave out --source and --target")
    reject_idle(options, found.takes, found.title)
    return found
