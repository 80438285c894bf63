"""Compare a run's tables with the reference copies."""

import csv
import math
import re
from collections.abc import Iterator
from pathlib import Path

RELATIVE, ABSOLUTE = 1e-6, 1e-9
_NUMBER = re.compile(r"(-?\d+\.?\d*(?:e[+-]?\d+)?)")


def _agree(found: str, expected: str) -> bool:
    """Text must be equal, and each number within it close."""
    ours, theirs = _NUMBER.split(found), _NUMBER.split(expected)
    return ours[::2] == theirs[::2] and all(
        math.isclose(float(a), float(b), rel_tol=RELATIVE, abs_tol=ABSOLUTE)
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


def _rows(path: Path) -> list[list[str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.reader(file))


def differences(results: Path, reference: Path) -> Iterator[str]:
    """Yield the first disagreement of each reference table."""
    tables = sorted(reference.rglob("*.csv"))
    if not tables:
        yield f"{reference} holds no tables"
    for table in tables:
        name = table.relative_to(reference)
        if not (results / name).exists():
            yield f"{name} is missing"
            continue
        found, expected = _rows(results / name), _rows(table)
        if len(found) != len(expected):
            yield f"{name} has {len(found)} rows, not {len(expected)}"
            continue
        for line, (ours, theirs) in enumerate(zip(found, expected, strict=True), start=1):
            if not _agree("|".join(ours), "|".join(theirs)):
                yield f"{name}, line {line}: found {ours}, expected {theirs}"
                break
