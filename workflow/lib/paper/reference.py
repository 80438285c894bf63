"""Compare a run's tables with the reference copies."""

import math
import re
from collections.abc import Iterator
from pathlib import Path

#: Room for the last digits, which vary with the machine and its BLAS, and for values near zero.
RELATIVE, ABSOLUTE = 1e-6, 1e-9
_NUMBER = re.compile(r"(-?\d+\.?\d*(?:e[+-]?\d+)?)")


def _agree(found: str, expected: str) -> bool:
    """Text must be equal, and each number within it close."""
    ours, theirs = _NUMBER.split(found), _NUMBER.split(expected)
    return ours[::2] == theirs[::2] and all(
        math.isclose(float(a), float(b), rel_tol=RELATIVE, abs_tol=ABSOLUTE)
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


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
        found = (results / name).read_text(encoding="utf-8").splitlines()
        expected = table.read_text(encoding="utf-8").splitlines()
        if len(found) != len(expected):
            yield f"{name} has {len(found)} rows, not {len(expected)}"
            continue
        for line, (ours, theirs) in enumerate(zip(found, expected, strict=True), start=1):
            if not _agree(ours, theirs):
                yield f"{name}, line {line}: found {ours!r}, expected {theirs!r}"
                break
