"""Decide which columns of an edge list hold sources, targets and weights."""

from typing import NamedTuple

from cyclemod.errors import InputError
from cyclemod.options import UNWEIGHTED, NetworkOptions
from cyclemod.readers.tables.table import SHOWN_NAMES, find_column, listed, words

SOURCE = ("source", "from", "origin", "pre", "src", "sender", "presynaptic", "orig", "node1")
TARGET = (
    *("target", "to", "destination", "post", "dst", "dest", "tgt"),
    *("receiver", "recipient", "postsynaptic", "node2"),
)
WEIGHT = (
    *("weight", "weights", "count", "counts", "flow", "flux", "synapses", "rate", "value"),
    *("strength", "frequency", "probability"),
)
_NEVER_WEIGHT = {"id", "index", "year", "date", "time", "timestamp", "type", "key", "no", "label"}


class Roles(NamedTuple):
    source: int
    target: int
    weight: int | None


def matches(header: list[str], usual: tuple[str, ...]) -> list[int]:
    """Return the columns with a usual name, or failing that with a usual word in their name."""
    parts = [words(name) for name in header]
    exact = [index for index, name in enumerate(parts) if "".join(name) in usual]
    return exact or [index for index, name in enumerate(parts) if set(name) & set(usual)]


def names_both_ends(header: list[str], options: NetworkOptions) -> bool:
    """Whether a row names a source column and another one for the target."""
    folded = [name.lower() for name in header]
    ends = [
        [index for index, name in enumerate(folded) if name == given.lower()]
        if given and not given.isdecimal()
        else matches(header, usual)
        for given, usual in ((options.source, SOURCE), (options.target, TARGET))
    ]
    return all(ends) and ends[0] != ends[1]


def _only(found: list[int], names: list[str], flag: str) -> int | None:
    if len(found) > 1:
        rivals = listed([names[index] for index in found])
        hint = f", or pass --weight {UNWEIGHTED}" if flag == "--weight" else ""
        raise InputError(f"{rivals} could each be the {flag[2:]}; choose with {flag}{hint}")
    return found[0] if found else None


def choose_weight(names: list[str], numeric: list[int], free: list[int]) -> int | None:
    """Return the one free column that can be the weight, or None if none can."""
    named = [free[k] for k in matches([names[index] for index in free], WEIGHT)]
    named = [index for index in named if names[index].lower() == "weight"] or named
    if len(named) > 1:
        named = [index for index in named if index in numeric] or named
    unnamed = [
        index
        for index in free
        if index in numeric and words(names[index]) and not _NEVER_WEIGHT & set(words(names[index]))
    ]
    return _only(named or unnamed, names, "--weight")


def assign_roles(header: list[str] | None, numeric: list[bool], options: NetworkOptions) -> Roles:
    """Find the three columns: as given, or by their names, or by their order."""
    width = len(numeric)
    names = header or [str(number) for number in range(1, width + 1)]
    ends: list[int | None] = []
    for given, usual, flag in (
        (options.source, SOURCE, "--source"),
        (options.target, TARGET, "--target"),
    ):
        found = [find_column(header, width, given, flag)] if given else matches(names, usual)
        ends.append(_only(found, names, flag))
    weight = None
    if options.weight and options.weight != UNWEIGHTED:
        weight = find_column(header, width, options.weight, "--weight")
    if None in ends:
        taken = {*ends, weight, *matches(names, WEIGHT)}
        free = [index for index in range(width) if index not in taken and names[index]]
        missing = ends.count(None)
        by_order = len(free) == missing or (missing == 2 and (not header or len(free) == 3))
        if (
            len(free) < missing
            or not by_order
            or (header and len(free) == 3 and not numeric[free[2]])
        ):
            raise InputError(
                f"cannot tell which of the columns {listed(names)} hold the two ends of an edge; "
                "name them with --source and --target, or pass --sequence for a time series"
            )
        ends = [free.pop(0) if end is None else end for end in ends]
    source, target = ends
    assert source is not None
    assert target is not None
    if len({source, target, weight}) < 3:
        raise InputError(
            "source, target and weight must be different columns; see --source, --target"
        )
    if options.weight is None:
        free = [index for index in range(width) if index not in ends]
        weight = choose_weight(names, [index for index in free if numeric[index]], free)
    return Roles(source, target, weight)


def describe(header: list[str] | None, roles: Roles, width: int) -> str:
    """Say which column plays which part."""

    def name(index: int) -> str:
        return repr(header[index]) if header else str(index + 1)

    unused = [name(i) for i in range(width) if i not in roles]
    weight = "each row has weight 1"
    if roles.weight is not None:
        weight = f"weights from column {name(roles.weight)}"
    return (
        f"Edges run from column {name(roles.source)} to column {name(roles.target)}; {weight}"
        + (f"; not used: {', '.join(unused[:SHOWN_NAMES])}." if unused else ".")
    )
