"""Decide which columns of an edge list hold sources, targets and weights."""

import re
from typing import NamedTuple

import numpy as np

from cyclemod._utils.arrays import Floats
from cyclemod._utils.messages import SHOWN_NAMES, listed, warn
from cyclemod.errors import InputError
from cyclemod.io.tables.table import find_column, words
from cyclemod.options import UNWEIGHTED, NetworkOptions

SOURCE = ("source", "from", "origin", "pre", "src", "sender", "presynaptic", "orig", "node1")
TARGET = (
    *("target", "to", "destination", "post", "dst", "dest", "tgt"),
    *("receiver", "recipient", "postsynaptic", "node2"),
)
WEIGHT = (
    *("weight", "weights", "count", "counts", "flow", "flux", "synapses", "rate", "value"),
    *("strength", "frequency", "probability"),
)
#: Words that say weight too, but less surely: they count only where no other numbers compete.
_AMOUNTS = (
    *("w", "wt", "wgt", "weighted", "n", "num", "cnt", "freq", "prob", "total", "sum", "values"),
    *("amount", "volume", "quantity", "qty", "intensity", "flows", "fluxes", "rates", "traffic"),
    *("trips", "passengers", "flights", "journeys", "commuters", "migrants", "visits", "clicks"),
    *("calls", "messages", "emails", "citations", "transitions", "transactions", "synapse"),
)
#: Words for what only tells rows apart. Nobody means these as weights, so they need no warning.
_IDENTIFIERS = {"id", "ids", "suid", "uid", "eid", "index", "idx", "key", "no", "row", "unnamed"}
#: What pandas calls an index that was saved with the table.
_SAVED_INDEX = r"|index|Unnamed: \d+(\.\d+)?"
#: Words for when an edge holds, or of which kind it is.
_CIRCUMSTANCES = {
    *("year", "month", "week", "day", "hour", "date", "time", "timestamp", "datetime", "t", "ts"),
    *("epoch", "period", "step", "frame", "wave", "start", "end", "layer", "level", "type", "kind"),
    *("category", "class", "group", "label", "code", "sign", "color", "colour", "directed"),
}
#: Unix times from 1985 to 2040, in seconds.
_UNIX_TIMES = (4.7e8, 2.2e9)
_YEARS = (1900, 2100)
#: Fewer numbers than this may well rise by one, from 1, by chance.
_LONG_COUNT = 6


class Roles(NamedTuple):
    source: int
    target: int
    weight: int | None
    time: int | None = None
    item: int | None = None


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


def _is_identifier(name: str) -> bool:
    parts = words(name)
    return not parts or parts[-1] in _IDENTIFIERS or parts[0] in ("unnamed", "index", "id")


def _called_weight(names: list[str], numeric: list[int], free: list[int]) -> list[int]:
    """Return the columns whose names say weight. The last word rules: flow_type is a type."""
    free = [index for index in free if words(names[index])[-1] not in {"type", "class", "code"}]
    named = [free[k] for k in matches([names[index] for index in free], WEIGHT)]
    named = [index for index in named if names[index].lower() == "weight"] or named
    return [index for index in named if index in numeric] or named


def _is_circumstance(name: str) -> bool:
    return bool(_CIRCUMSTANCES.intersection(word.rstrip("0123456789") for word in words(name)))


def choose_weight(names: list[str], numeric: list[int], free: list[int]) -> int | None:
    """Return the free column, or attribute, that holds the weights, and warn of any doubt.

    That is the one whose name says so. Failing that, it is a numeric one that stands alone, unless
    its name tells of an identifier, a time or a category.
    """
    free = [index for index in free if not _is_identifier(names[index])]
    if named := _called_weight(names, numeric, free):
        return _only(named, names, "--weight")
    numeric = [index for index in free if index in numeric]
    possible = [index for index in numeric if not _is_circumstance(names[index])]
    lone = _only(possible, names, "--weight")
    amounts = [free[k] for k in matches([names[index] for index in free], _AMOUNTS)]
    if lone in amounts:
        return lone
    if spoiled := [
        names[k] for k in amounts if k not in numeric and not _is_circumstance(names[k])
    ]:
        raise InputError(
            f"{spoiled[0]!r} names an amount, but holds text; remove any units from its values, "
            f"name the weights with --weight, or pass --weight {UNWEIGHTED}"
        )
    if lone is not None and len(free) == 1:
        warn(
            f"The numbers in {names[lone]!r} were taken as weights, though the name does not say "
            f"so. Confirm with --weight {names[lone]!r}, or pass --weight {UNWEIGHTED}."
        )
        return lone
    if passed_over := [names[index] for index in free if index in numeric + amounts]:
        warn(
            f"Each edge has weight 1, and {listed(passed_over)} gave no weights. "
            f"Name the weights with --weight, or pass --weight {UNWEIGHTED}."
        )
    return None


def unix_unit(low: float, high: float) -> str | None:
    """Return the unit in which numbers of this range would be Unix times, if there is one."""
    first, last = _UNIX_TIMES
    units = {"s": 1, "ms": 1e3, "µs": 1e6, "ns": 1e9}
    return next((unit for unit, k in units.items() if first <= low / k and high / k <= last), None)


def _amounts(names: list[str], numeric: list[int], free: list[int]) -> int | None:
    """Return the column of the events' amounts. Its name must say so: rows of events have many."""
    free = [index for index in free if not _is_identifier(names[index])]
    named = [free[k] for k in matches([names[index] for index in free], (*_AMOUNTS, "price"))]
    named = [index for index in named if not _is_circumstance(names[index])]
    if found := _called_weight(names, numeric, free) or named:
        return _only([index for index in found if index in numeric] or found, names, "--weight")
    if passed_over := [names[index] for index in free if index in numeric]:
        warn(
            f"Each event counts once, and {listed(passed_over)} gave no amounts. "
            f"Name the amounts with --weight, or pass --weight {UNWEIGHTED}."
        )
    return None


def trust_unnamed_weights(values: Floats, column: int) -> bool:
    """Whether a column without a name can be the weights. Warn if it looks like something else."""
    low, high = values.min(), values.max()
    if not (np.isfinite(values).all() and low < high):
        return True
    whole = bool((values == values.round()).all())
    times = unix_unit(low, high) is not None
    dates = whole and _YEARS[0] <= low // 10_000 and high // 10_000 <= _YEARS[1]
    dates = dates and (values % 100 <= 31).all() and (values // 100 % 100 <= 12).all()
    if times or dates:
        warn(
            f"Each row has weight 1, as column {column} looks like {'times' if times else 'dates'}."
            f" If it holds weights pass --weight {column}, and otherwise --weight {UNWEIGHTED}."
        )
        return False
    years = whole and _YEARS[0] <= low and high <= _YEARS[1]
    counter = whole and (np.diff(values) == 1).all() and (low == 0 or len(values) >= _LONG_COUNT)
    if years or counter:
        warn(
            f"Column {column} gave the weights, but looks like {'years' if years else 'a counter'}."
            f" Confirm with --weight {column}, or pass --weight {UNWEIGHTED}."
        )
    return True


def assign_roles(header: list[str] | None, numeric: list[bool], options: NetworkOptions) -> Roles:
    """Find the columns: as given, or by their names, or by their order."""
    width = len(numeric)
    names = header or [str(number) for number in range(1, width + 1)]
    time, item = (
        find_column(header, width, given, flag) if given else None
        for given, flag in ((options.time, "--time"), (options.item, "--item"))
    )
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
        taken = {*ends, weight, time, item, *matches(names, WEIGHT)}
        taken |= {index for index, name in enumerate(names) if re.fullmatch(_SAVED_INDEX, name)}
        free = [index for index in range(width) if index not in taken]
        missing = ends.count(None)
        if missing == 1:  # "from,trips" lacks its targets, but in "from,w" they may be called w.
            amounts = [k for k in matches(names, _AMOUNTS) if numeric[k] and len(names[k]) > 1]
            free = [index for index in free if index not in amounts]
        by_order = len(free) == missing or (missing == 2 and (not header or len(free) == 3))
        if (
            len(free) < missing
            or not by_order
            or (header and len(free) == 3 and not numeric[free[2]])
        ):
            raise InputError(
                f"cannot tell which of the columns {listed(names)} hold the two ends of an edge; "
                "name them with --source and --target, or pass --layout matrix for a matrix "
                "or --sequence for a time series"
            )
        ends = [free.pop(0) if end is None else end for end in ends]
    source, target = ends
    assert source is not None
    assert target is not None
    if len({source, target, weight}) < 3:
        raise InputError(
            "source, target and weight must be different columns; see --source, --target"
        )
    for index, flag in ((time, "--time"), (item, "--item")):
        if index is not None and [source, target, weight, time, item].count(index) > 1:
            raise InputError(f"{flag} names a column that plays another part too")
    if options.weight is None:
        free = [index for index in range(width) if index not in (*ends, time, item)]
        numbers = [index for index in free if numeric[index]]
        choose = choose_weight if time is None else _amounts
        weight = choose(names, numbers, free) if header else _only(numbers, names, "--weight")
    return Roles(source, target, weight, time, item)


def describe(header: list[str] | None, roles: Roles, width: int) -> str:
    """Say which column plays which part."""

    def name(index: int) -> str:
        return repr(header[index]) if header else str(index + 1)

    unused = [name(i) for i in range(width) if i not in roles]
    weight = "each row has weight 1"
    if roles.weight is not None:
        weight = f"weights from column {name(roles.weight)}"
    for index, part in ((roles.time, "times"), (roles.item, "items")):
        weight += "" if index is None else f"; {part} from column {name(index)}"
    return (
        f"Edges run from column {name(roles.source)} to column {name(roles.target)}; {weight}"
        + (f"; not used: {', '.join(unused[:SHOWN_NAMES])}." if unused else ".")
    )
