"""Names of nodes and states: which are the same, and which only look so."""

import re
import unicodedata
from collections.abc import Hashable, Iterable
from decimal import Decimal

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from cyclemod._utils.messages import warn
from cyclemod.cycles.network import Names

#: A number as programs print a float. "007" and "1e3" are more likely codes.
_FLOAT = re.compile(r"-?\d{1,20}(\.\d+([eE][+-]?\d\d?)?|[eE]\+\d\d)")


def whole_number(text: str) -> str:
    """Spell a float that is whole as an integer, and leave all other text as it is.

    >>> [whole_number(text) for text in ("2.0", "2.000e+00", "2.5", "007")]
    ['2', '2', '2.5', '007']
    """
    if _FLOAT.fullmatch(text) and (number := Decimal(text)) == int(number):
        return str(int(number))
    return text


def spelling(name: Hashable) -> str:
    """Return the text of a name, without what saving a file may change in it."""
    return whole_number(unicodedata.normalize("NFC", str(name)))


def positions_among(known: Iterable[Hashable], names: Iterable[Hashable]) -> list[int]:
    """Return where each name stands among the known ones, or -1.

    Where no name matches exactly, one with the same `spelling` does: 1 and 1.0 match "1".
    """
    exact = {name: position for position, name in enumerate(known)}
    names = list(names)
    positions = [exact.get(name, -1) for name in names]
    if -1 not in positions:
        return positions
    by_text = {spelling(name): position for name, position in exact.items()}
    taken = set(positions)
    loose = (by_text.get(spelling(name), -1) for name in names)
    return [
        position if position >= 0 or other in taken else other
        for position, other in zip(positions, loose, strict=True)
    ]


def warn_of_lookalikes(names: Names) -> None:
    """Names are exact text, so a stray capital, or "12.0" beside "12", makes a second node."""
    if set(map(type, names)) == {int}:
        return
    texts = pa.array([str(name).encode(errors="replace") for name in names], pa.large_string())
    plain = pc.utf8_lower(pc.replace_substring(pc.utf8_normalize(texts, "NFKC"), "ß", "ss"))
    codes = pc.utf8_rtrim(pc.replace_substring_regex(plain, r"\.0$", ""), ". ").dictionary_encode()
    if len(codes.dictionary) < len(names):
        codes = codes.indices.to_numpy()
        first, second = names[codes == np.argmax(np.bincount(codes) > 1)][:2]
        warn(f"Some names look alike, such as {first!r} and {second!r}. Each is its own node.")
