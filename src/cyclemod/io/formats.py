"""The table of file formats. A file's content tells its format, as extensions are often wrong."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO, Any

from cyclemod.io.idle_options import FOR_CELLS, refuse_idle
from cyclemod.io.networks import array_files
from cyclemod.io.networks.edges import Edges
from cyclemod.io.networks.graph_files.gexf import read_gexf
from cyclemod.io.networks.graph_files.gml import read_gml
from cyclemod.io.networks.graph_files.graphml import read_graphml
from cyclemod.io.networks.graph_files.pajek import OPENINGS, read_pajek
from cyclemod.io.source import ZIP_SIGNATURES, Source
from cyclemod.io.tables.table import Table, text_table
from cyclemod.io.tables.typed import excel_table, parquet_table
from cyclemod.options import NetworkOptions, TableOptions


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
    return bool(source.members) and all(
        member.filename.endswith(".npy") for member in source.members
    )


_BINARY_FORMATS = (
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
        lambda source: any(member.filename == "xl/workbook.xml" for member in source.members),
        table=excel_table,
        takes=(*FOR_CELLS, "sheet"),
    ),
)
_TEXT_FORMATS = (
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
#: What a file is if it is of no other format.
_TEXT = Format("a text file", _bytes(b""), table=text_table, takes=(*FOR_CELLS, "delimiter"))
_is_old_workbook, _is_zip = _bytes(b"\xd0\xcf\x11\xe0"), _bytes(*ZIP_SIGNATURES)
_is_markup = _text(r"\s*<(\?xml|!doctype|html)")


def is_binary(source: Source) -> bool:
    return _binary_format(source) is not None


def _binary_format(source: Source) -> Format | None:
    found = next((form for form in _BINARY_FORMATS if form.recognises(source)), None)
    if not found and _is_old_workbook(source):
        raise source.error("this is an old or encrypted workbook; save it as .xlsx or .csv")
    if not found and _is_zip(source):
        raise source.error("this archive is neither .xlsx nor .npz; unpack it, or save it as .csv")
    return found


def detect(source: Source, options: TableOptions) -> Format:
    """Return the file's format, and refuse the options that it does not take."""
    texts = (form for form in _TEXT_FORMATS if form.recognises(source))
    found = _binary_format(source) or next(texts, _TEXT)
    if found is _TEXT and _is_markup(source):
        raise source.error("this is XML or HTML, but neither GraphML nor GEXF")
    refuse_idle(options, found.takes, found.title)
    return found
