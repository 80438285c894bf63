"""The dictionaries of attributes that networkx writes behind each edge."""

import re
from typing import Any

import pyarrow.compute as pc

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import listed, warn
from cyclemod.io.tables.columns import choose_weight
from cyclemod.io.tables.delimited import DICTIONARY, SAMPLE_ROWS, matching
from cyclemod.io.tables.numbers import looks_numeric
from cyclemod.io.tables.table import Table
from cyclemod.options import UNWEIGHTED, NetworkOptions

#: Replacements, in turn, that leave each value a bare number or a word without commas or brackets.
_FLATTENING = (
    (r"(?:np\.\w+|Decimal)\(([^()]*)\)", r"\1"),
    (r": '([\d.eE+-]+)'", r": \1"),
    (r""": ('(\\.|[^'\\])*'|"(\\.|[^"\\])*")""", ": text"),
    *[(r": (\{[^{}]*\}|\[[^\[\]]*\]|[\w.]*\([^()]*\))", ": collection")] * 3,
    (r'"([^"]*)":', r"'\1':"),
)


def is_dictionary(cell: str) -> bool:
    return re.fullmatch(DICTIONARY, cell) is not None


def _values(cells: Any, key: str) -> Any:
    """Return each dictionary's value for a key, or null."""
    found = pc.extract_regex(cells, rf"[{{,] ?'\Q{key}\E': ?(?P<value>[^,}}]*)")
    return pc.struct_field(found, "value")


def dictionary_weights(
    table: Table, cells: Any, lines: Ints, options: NetworkOptions
) -> tuple[Floats | None, str]:
    """Return the weights in a column of dictionaries, if it holds any, and say which they are."""
    cause = "the third cell is no dictionary as in the other rows; quote any name with a blank"
    table.refuse(~matching(cells, f"^({DICTIONARY})?$"), lines, cause)
    for pattern, replacement in _FLATTENING:
        cells = pc.replace_substring_regex(cells, pattern, replacement)
    shapes = pc.unique(pc.replace_substring_regex(cells, "': ?[^,}]*", "':")).to_pylist()
    keys = list(dict.fromkeys(re.findall(r"[{,] ?'([^']*)':", "".join(shapes))))
    key = options.weight
    if key is None:
        samples = (_values(cells, key).drop_null()[:SAMPLE_ROWS].to_pylist() for key in keys)
        numeric = [k for k, sample in enumerate(samples) if all(map(looks_numeric, sample))]
        chosen = choose_weight(keys, numeric, list(range(len(keys))))
        key = UNWEIGHTED if chosen is None else keys[chosen]
    if key == UNWEIGHTED:
        return None, "each row has weight 1"
    if key not in keys:
        raise table.error(f"no edge has the attribute {key!r}; they have {listed(keys) or 'none'}")
    values = _values(cells, key)
    if values.null_count:
        warn(f"{values.null_count:,} edges lack the attribute {key!r}, and have weight 1.")
    weights = table.numbers(values.fill_null("1"), lines, "the weight")
    return weights, f"weights from the attribute {key!r}"
