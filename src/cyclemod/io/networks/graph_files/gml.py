"""GML. networkx's reader refuses many valid files, and reads 1e-05 as 1."""

import re
import sys
from collections import defaultdict
from contextlib import suppress
from html.entities import html5
from typing import Any

from cyclemod._utils import limits
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import Edges
from cyclemod.io.networks.graph_files.listing import Attributes, Listing
from cyclemod.io.source import Source
from cyclemod.options import NetworkOptions

#: Keys and their values, in order. A key may repeat, and a value may be such a list.
Pairs = list[tuple[str, Any]]

_TOKEN = re.compile(r'#[^\n]*|"[^"]*"|[^\s\[\]"#]+|\S')
_ENTITY = re.compile(r"&(?:#([0-9]{1,7})|#[xX]([0-9a-fA-F]{1,6})|(\w+));")


def _character(entity: re.Match[str]) -> str:
    decimal, hexadecimal, name = entity.groups()
    if name:
        return html5.get(f"{name};", entity[0])
    code = int(decimal) if decimal else int(hexadecimal, 16)
    is_character = code <= sys.maxunicode and not 0xD800 <= code <= 0xDFFF
    return chr(code) if is_character else entity[0]


def _value(token: str) -> Any:
    if token[0] == '"':
        # html.unescape would also change "R&copy" and drop control characters.
        return _ENTITY.sub(_character, token[1:-1].replace("\n", " "))
    for number in (int, float):
        with suppress(ValueError):
            return number(token)
    return token


def _parse(source: Source) -> Pairs:
    text = source.text(limits.DOCUMENT_BYTES)
    open_lists: list[Pairs] = [[]]
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        if token[0] == "#":
            continue
        if key is None and token == "]" and len(open_lists) > 1:
            open_lists.pop()
        elif key is None and token[0] not in '[]"':
            key = token
        elif key is None or token in ("]", '"'):
            wanted = "a key" if key is None else f"a value for {key[:40]!r}"
            line = text.count("\n", 0, match.start()) + 1
            raise source.error(f"GML needs {wanted} here, and not {token[:40]!r}", line)
        else:
            value = [] if token == "[" else _value(token)
            open_lists[-1].append((key, value))
            if token == "[":
                open_lists.append(value)
            key = None
    if key is not None or len(open_lists) > 1:
        raise InputError("it is cut short: a GML list or value is not finished")
    return open_lists[0]


def _lists(pairs: Pairs, wanted: str) -> list[Pairs]:
    return [value for key, value in pairs if key == wanted and isinstance(value, list)]


def _attributes(pairs: Pairs) -> Attributes:
    """Return the plain values; a key that repeats has a list of them."""
    found = defaultdict(list)
    for key, value in pairs:
        if not isinstance(value, list):
            found[key].append(value)
    return {key: values[0] if len(values) == 1 else values for key, values in found.items()}


def _take_id(data: Attributes, key: str) -> str | None:
    value = data.pop(key, None)
    if isinstance(value, list):  # Writers put their own first, and then a user's of that name.
        value = value[0]
    return None if value is None else str(value)


def _is_directed(data: Attributes, default: bool) -> bool:
    said = str(data.pop("directed", default)).lower()
    return {"0": False, "false": False, "1": True, "true": True}.get(said, default)


def read_gml(source: Source, options: NetworkOptions) -> Edges:
    graphs = _lists(_parse(source), "graph")
    if len(graphs) != 1:
        raise InputError(f"it holds {len(graphs)} graphs, and one is needed")
    listing = Listing(f"{source.name} as GML", ids_are_arbitrary=True)
    directed = _is_directed(_attributes(graphs[0]), default=False)
    for number, data in enumerate(map(_attributes, _lists(graphs[0], "node")), start=1):
        node = _take_id(data, "id")  # A node without edges needs none.
        listing.add_node(f"node {number}" if node is None else node, data)
    for data in map(_attributes, _lists(graphs[0], "edge")):
        ends = _take_id(data, "source"), _take_id(data, "target")
        listing.add_edge(*ends, data, undirected=not _is_directed(data, directed))
    return listing.edges(options)
