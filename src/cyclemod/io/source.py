"""Bytes from a file or standard input, unpacked and decoded."""

import bz2
import gzip
import hashlib
import io
import lzma
import math
import os
import shutil
import sys
import tempfile
import weakref
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import IO, Any

import charset_normalizer

from cyclemod._utils.caching import cached_property
from cyclemod._utils.messages import warn
from cyclemod.errors import InputError

#: Characters decoded at once: enough to keep Arrow busy, and little memory.
_BLOCK = 2**23
#: Keeps a file without line ends from filling the memory.
_LONGEST_LINE = 2**26
#: Bytes that tell the format; room for long comments above a signature.
_HEAD_BYTES = 2**16
#: Lines added to a block to close a quoted cell. A stray quote must not pull in the whole file.
_QUOTED_LINES = 1000
#: Characters shown of another library's complaint, which may quote the whole file.
_LONGEST_CAUSE = 160
_NO_TEXT = (
    "this is no binary format that we read, and no text in UTF-8, in Windows-1252, or in UTF-16 "
    "with a byte-order mark; save it as UTF-8"
)

ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06")
_UNPACKERS: dict[bytes, Any] = {
    b"\x1f\x8b": gzip.open,
    **{b"BZh%d1AY" % level: bz2.open for level in range(1, 10)},
    b"\xfd7zXZ\0": lzma.open,
}
#: Files that have these endings are meant, even if they do not exist.
_DATA_FILES = (".csv", ".tsv", ".txt", ".dat", ".xvg", ".npy", ".npz", ".xlsx", ".parquet", ".gz")


def are_file_names(data: Any) -> bool:
    """Whether a list of text names files. States that never recur would have no cycle."""
    if not (isinstance(data, list | tuple) and data and all(isinstance(x, str) for x in data)):
        return False
    are_files = all(os.path.isfile(x) or x.endswith(_DATA_FILES) for x in data)  # noqa: PTH113
    return are_files and len(set(data)) == len(data)


class Source:
    """A file that can be read more than once. "-" is standard input."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = Path(path)
        self.name = "standard input" if path == "-" else self.path.name or str(path)
        if path == "-":
            self._spool(sys.stdin.buffer)
        elif not self.path.exists():
            raise InputError(f"{path}: no such file")
        elif self.path.is_dir():
            raise InputError(f"{path}: this is a folder, not a file")
        elif not self.path.is_file():  # A pipe, as from the shell's <(…).
            with self.path.open("rb") as pipe:
                self._spool(pipe)

    def _spool(self, stream: IO[bytes]) -> None:
        with tempfile.NamedTemporaryFile(prefix="cyclemod-", delete=False) as copy:
            self.path = Path(copy.name)
            weakref.finalize(self, self.path.unlink, missing_ok=True)
            shutil.copyfileobj(stream, copy)

    def error(self, cause: str, line: int | None = None, unit: str = "line") -> InputError:
        return InputError(f"{self.name}{f', {unit} {line}' if line else ''}: {cause}")

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Put the file's name before any complaint about its content."""
        try:
            yield
        except InputError as error:
            if not str(error).startswith(self.name):
                error.args = self.error(str(error)).args  # Callers may tell errors by their class.
            raise error from None

    @contextmanager
    def parsing(self, what: str) -> Iterator[None]:
        """Guard a call to another library's parser, which may raise anything on a damaged file."""
        with self.blamed():
            try:
                yield
            except InputError:
                raise
            except Exception as error:
                cause = " ".join(str(error).split())[:_LONGEST_CAUSE] or type(error).__name__
                raise InputError(f"cannot be read as {what}: {cause}") from None

    @contextmanager
    def open(self) -> Iterator[IO[bytes]]:
        """Open the file, through its unpacker if it has one."""
        try:
            with self.path.open("rb") as raw:
                magic = raw.read(8)
                raw.seek(0)
                unpackers = [unpack for key, unpack in _UNPACKERS.items() if magic.startswith(key)]
                yield unpackers[0](raw) if unpackers else raw
        except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
            cause = getattr(error, "strerror", None) or f"it is damaged or cut short ({error})"
            raise self.error(f"cannot be read: {cause}") from None

    @cached_property
    def head(self) -> bytes:
        with self.open() as stream:
            return stream.read(_HEAD_BYTES)

    @cached_property
    def head_text(self) -> str:
        return self.head.decode(self.encoding, "replace").lstrip("\ufeff").replace("\r", "\n")

    @cached_property
    def members(self) -> list[zipfile.ZipInfo]:
        """What it holds, if it is a zip archive."""
        if not self.head.startswith(ZIP_SIGNATURES):
            return []
        with self.parsing("a zip archive"), self.open() as stream:
            return zipfile.ZipFile(stream).infolist()

    @cached_property
    def sha256(self) -> str:
        with self.path.open("rb") as raw:
            return hashlib.file_digest(raw, "sha256").hexdigest()

    def check_size(self, limit: int) -> None:
        """Refuse a file that is larger than `limit` once unpacked, without keeping any of it."""
        with self.open() as stream:
            if isinstance(stream, io.BufferedReader):
                size = self.path.stat().st_size
            else:
                size = stream.seek(limit + 1)
        self.check_unpacked(size, limit)
        self.check_unpacked(sum(member.file_size for member in self.members), limit)

    def check_unpacked(self, size: int, limit: int) -> None:
        if size > limit:
            raise self.error(f"it unpacks to more than the limit of {limit // 2**20:,} MiB")

    def read(self, limit: int) -> bytes:
        self.check_size(limit)
        with self.open() as stream:
            return stream.read()

    @cached_property
    def encoding(self) -> str:
        with self.open() as stream:
            # Plain ASCII tells nothing, and a long series must not be held in memory.
            blocks = iter(partial(stream.read, _BLOCK), b"")
            content = b"".join(
                block for number, block in enumerate(blocks) if not (number and block.isascii())
            )
        # Names are no prose, so these settings ask which encoding is valid, not which reads best.
        found = charset_normalizer.from_bytes(
            content,
            steps=1,
            chunk_size=1,
            threshold=math.inf,
            cp_isolation=["utf_8", "utf_16", "cp1252"],
            preemptive_behaviour=False,
        ).best()
        if found is None:
            raise self.error(_NO_TEXT)
        return str(found.encoding)

    def text_blocks(self) -> Iterator[str]:
        """Yield the text in blocks of whole lines, with "\\n" for every kind of line end."""
        if self.encoding == "cp1252":
            warn(f"{self.name} is not UTF-8, and was read as Windows-1252; check the names.")
        with self.open() as stream:
            text = io.TextIOWrapper(stream, self.encoding.replace("utf_8", "utf_8_sig"))
            while block := text.read(_BLOCK):
                block += (rest := text.readline(_LONGEST_LINE))
                if len(rest) == _LONGEST_LINE:
                    raise self.error(f"a line is longer than the limit of {_LONGEST_LINE:,} bytes")
                for _ in range(_QUOTED_LINES * (block.count('"') % 2)):  # Finish a quoted cell.
                    block += (rest := text.readline(_BLOCK))
                    if not rest or rest.count('"') % 2:
                        break
                if "\0" in block:
                    raise self.error(_NO_TEXT)
                yield block.removesuffix("\x1a")

    def text(self, limit: int) -> str:
        self.check_size(limit)
        return "".join(self.text_blocks())
