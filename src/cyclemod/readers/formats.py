"""Tell a file's format from its content, since extensions are often wrong."""

import io
import re
import zipfile

from cyclemod._utils import limits
from cyclemod.options import TableOptions
from cyclemod.readers.source import Source
from cyclemod.readers.tables.table import Table, text_table
from cyclemod.readers.tables.typed import excel_table, parquet_table

_TEXT_FORMATS = {
    "mtx": r"\s*%%?MatrixMarket",
    "graphml": r"\s*<(?=[?!]|graphml).*?(?<=<)(\w+:)?graphml\b",
    "gexf": r"\s*<(?=[?!]|gexf).*?(?<=<)(\w+:)?gexf\b",
    "xml": r"\s*<(\?xml|!doctype|html)",
    "gml": r"(\s*(#|Creator\b|Version\b|comment\b)[^\n]*\n)*+\s*graph\s*\[",
    "pajek": r"(\s*%[^\n]*\n)*+\s*\*(vertices|network)\s",
}


def detect(source: Source) -> str:
    """Return "text", or the usual extension of another format."""
    if source.head.startswith(b"\x93NUMPY"):
        return "npy"
    if source.head.startswith(b"PAR1") and b"\0" in source.head:
        return "parquet"
    if source.head.startswith(b"\xd0\xcf\x11\xe0"):
        raise source.error("this is an old or encrypted workbook; save it as .xlsx or .csv")
    if source.head.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _archive_format(source)
    head = source.head.decode(source.wide_encoding or "utf-8-sig", "replace")
    head = head.replace("\r", "\n")
    for name, pattern in _TEXT_FORMATS.items():
        if re.match(pattern, head, re.IGNORECASE | re.DOTALL):
            if name == "xml":
                raise source.error("this is XML or HTML, but neither GraphML nor GEXF")
            return name
    return "text"


def _archive_format(source: Source) -> str:
    with source.parsing("a zip archive"), source.open() as stream:
        members = zipfile.ZipFile(stream).infolist()
    names, size = [member.filename for member in members], sum(m.file_size for m in members)
    if "xl/workbook.xml" in names:
        source.check_unpacked(size, limits.DOCUMENT_BYTES)
        return "xlsx"
    if names and all(name.endswith(".npy") for name in names):
        source.check_unpacked(size, limits.FILE_BYTES)
        return "npz"
    raise source.error("this archive is neither .xlsx nor .npz; unpack it, or save it as .csv")


def open_table(source: Source, options: TableOptions) -> Table:
    """Open delimited text, a sheet of a workbook or a Parquet file."""
    kind = detect(source)
    if kind == "xlsx":
        return excel_table(source, io.BytesIO(source.read(limits.DOCUMENT_BYTES)), options)
    if options.sheet is not None:
        raise source.error("it is not a workbook, so leave out --sheet")
    if kind == "parquet":
        return parquet_table(source, options)
    if kind != "text":
        raise source.error(f"a table is needed here, and this is a {kind} file")
    return text_table(source, options.delimiter, options.decimal)
