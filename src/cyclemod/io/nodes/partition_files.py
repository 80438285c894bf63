"""Partitions as Infomap and Pajek write them: .clu, .tree and .ftree."""

import re
from collections.abc import Iterator

import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.messages import warn
from cyclemod.cycles.network import Network
from cyclemod.io.formats import is_binary
from cyclemod.io.networks.edges import NumberedNetwork
from cyclemod.io.source import Source

#: Infomap does not escape a quote in a name, so the name runs to the last one.
_TREE_ROW = re.compile(r'(\d+(?::\d+)*)\s+[-+.\deE]+\s+"(.*)"((?:\s+\d+)*)')
_CLU_ROW = re.compile(r"(\d+)\s+(\d+)(?:\s+[-+.\deE]+)?")
_VERTICES = re.compile(r"\*vertices\s+(\d+)", re.IGNORECASE)
#: Rows of a Pajek partition that show it to be one, and no network.
_FIRST_ROWS = 3
_ONE_MODULE_EACH = "a partition of states or layers cannot be used, as a node may have several"


def _rows(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if line and not line.lower().startswith(("#", "%", "*partition")):
            yield number, line


def read_partition_file(
    source: Source, network: Network, level: str
) -> tuple[pd.Series, str] | None:
    """Return the groups by the nodes' names as text, and what was read; None for another format.

    Only a tree has levels. On Infomap's .clu, what follows the colon names a column of a table.
    """
    if is_binary(source):
        return None
    head = source.head_text
    first = [line for _, line in _rows(head)][:_FIRST_ROWS]
    suffixes = source.name.lower().split(".")[1:]
    if not first:
        return None
    if _TREE_ROW.fullmatch(first[0]) and (
        {"tree", "ftree"} & set(suffixes) or "# path flow name" in head
    ):
        return _tree(source, network, level)
    if level:
        return None
    if "# state_id module" in head:
        raise source.error(_ONE_MODULE_EACH)
    if _VERTICES.fullmatch(first[0]) and (
        "clu" in suffixes or all(line.isdecimal() for line in first[1:])
    ):
        return _pajek_clu(source, network)
    if _CLU_ROW.fullmatch(first[0]) and ("clu" in suffixes or "# node_id module" in head):
        return _infomap_clu(source, network)
    return None


def _matches(names: list[str], network: Network) -> int:
    return len(set(names).intersection(map(str, network.nodes)))


def _named(ids: list[str], network: Network, source: Source) -> list[str]:
    """Return the nodes that ids stand for. In a Pajek network they are its vertex numbers."""
    if not isinstance(network, NumberedNetwork):
        return ids
    labels = [network.vertices.get(int(number), f"vertex {number}") for number in ids]
    as_numbers, as_names = _matches(labels, network), _matches(ids, network)
    if as_names == as_numbers and labels != ids:
        warn(
            f"The ids in {source.name} fit both the numbers and the labels of the network's "
            "vertices, and were taken for the numbers."
        )
    return ids if as_names > as_numbers else labels


def _tree(source: Source, network: Network, level: str) -> tuple[pd.Series, str]:
    paths, names = [], []
    ids: list[str] = []
    for number, line in _rows(source.text(limits.FILE_BYTES)):
        if line.startswith("*"):  # An .ftree goes on with the links.
            break
        if not (row := _TREE_ROW.fullmatch(line)):
            raise source.error('expected a path, a flow and a name, as in 1:2 0.1 "a" 7', number)
        if len(row[3].split()) > 1:
            raise source.error(_ONE_MODULE_EACH)
        steps = row[1].split(":")
        paths.append(steps[:-1] or steps)  # The last step is the node's rank in its module.
        names.append(row[2])
        ids += row[3].split()
    depth, level = max(map(len, paths)), level or "1"
    if level not in map(str, range(1, depth + 1)):
        raise source.error(f"it has no level {level!r}: the top is 1, and the finest {depth}")
    key = "names"
    if len(ids) == len(names) and (by_name := _matches(names, network)) < len(names):
        by_id = _named(ids, network, source)
        if _matches(by_id, network) > by_name:
            names, key = by_id, "ids"
    groups = [":".join(path[: int(level)]) for path in paths]
    return pd.Series(groups, names), f"level {level} of {depth} in Infomap's tree, by {key}"


def _infomap_clu(source: Source, network: Network) -> tuple[pd.Series, str]:
    ids, groups = [], []
    for number, line in _rows(source.text(limits.FILE_BYTES)):
        if not (row := _CLU_ROW.fullmatch(line)):
            raise source.error("expected a node's id, its module and perhaps its flow", number)
        ids.append(row[1])
        groups.append(row[2])
    names = _named(ids, network, source)
    if not _matches(names, network):
        raise source.error(
            f"it numbers the nodes, and the network names them, such as {network.nodes[0]!r}; "
            "give Infomap's .tree, or the network file that Infomap read"
        )
    return pd.Series(groups, names), "Infomap's modules, by ids"


def _pajek_clu(source: Source, network: Network) -> tuple[pd.Series, str]:
    """Row k holds the group of vertex k."""
    (_, heading), *rows = _rows(source.text(limits.FILE_BYTES))
    for number, line in rows:
        if not line.removeprefix("-").isdecimal():
            raise source.error("expected the number of one vertex's group", number)
    count = int(heading.split()[1])
    if len(rows) != count:
        raise source.error(f"it declares {count:,} vertices and lists {len(rows):,}")
    groups = [line for _, line in rows]
    if isinstance(network, NumberedNetwork):
        if count != len(network):
            raise source.error(f"it has {count:,} vertices, and the network {len(network):,}")
        names = [name for _, name in sorted(network.vertices.items())]
        return pd.Series(groups, names), "Pajek's groups, by vertex numbers"
    for start in (1, 0):
        names = list(map(str, range(start, start + count)))
        if _matches(names, network) == len(network):
            return pd.Series(groups, names), f"Pajek's groups, for the nodes from {start} on"
    raise source.error(
        f"it lists {count:,} vertices in order, without names; give the network as a Pajek file, "
        f"or number its nodes from 1 to {count}"
    )
