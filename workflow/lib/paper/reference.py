"""Compare a run's tables and figures with the reference copies, or make it the new reference."""

import math
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps
from scipy.ndimage import gaussian_filter, maximum_filter, minimum_filter, uniform_filter

from common.arrays import Floats

#: Room for the last digits, which vary with the machine and its BLAS, and for values near zero.
RELATIVE, ABSOLUTE = 1e-6, 1e-9
_NUMBER = re.compile(r"(-?\d+\.?\d*(?:e[+-]?\d+)?)")
#: A reference picture has one cell for a square of so many pixels a side, which hides antialiasing.
_CELL = 8
#: It keeps every fourth level of each colour, to stay small.
_LEVEL_STEP = 4
#: In cells: the blur, and the window in which ink may move when text is set a little wider.
_BLUR, _WINDOW = 0.7, 5
#: A change is averaged over a square of so many cells a side, so that no single glyph decides.
_POOL = 3
#: From RGB to lightness, red against green, and blue against yellow.
_OPPONENTS = np.array([[1 / 3, 1 / 3, 1 / 3], [1, -1, 0], [-1 / 2, -1 / 2, 1]])
#: The change allowed in each, on a scale of 0 to 1. Fonts change the lightness most.
_ALLOWED = np.array([0.08, 0.06, 0.06])
#: The relative change allowed in the ratio of width to height.
_ASPECT = 0.03


def _agree(found: str, expected: str) -> bool:
    """Text must be equal, and each number within it close."""
    ours, theirs = _NUMBER.split(found), _NUMBER.split(expected)
    return ours[::2] == theirs[::2] and all(
        math.isclose(float(a), float(b), rel_tol=RELATIVE, abs_tol=ABSOLUTE)
        for a, b in zip(ours[1::2], theirs[1::2], strict=True)
    )


def _table_differences(results: Path, reference: Path) -> Iterator[str]:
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


def _figures(folder: Path) -> set[Path]:
    return {file.relative_to(folder) for file in folder.glob("figures/*.png")}


def _on_white(file: Path) -> Image.Image:
    with Image.open(file) as picture:
        paper = Image.new("RGBA", picture.size, "white")
        return Image.alpha_composite(paper, picture.convert("RGBA")).convert("RGB")


def _shrunk(picture: Image.Image, size: tuple[int, int]) -> Image.Image:
    small = picture.resize(size, Image.Resampling.BOX)
    return small.point(lambda level: level | (_LEVEL_STEP - 1))


def _tones(picture: Image.Image) -> Floats:
    """Return the blurred opponent colours, in units of the change that is allowed."""
    # Without a margin the filters would mirror the edge, and count the ink there twice.
    framed = ImageOps.expand(picture, _WINDOW, "white")
    tones = np.asarray(framed) / 255 @ _OPPONENTS.T / _ALLOWED
    return gaussian_filter(tones, _BLUR, axes=(0, 1))


def _outside(tones: Floats, others: Floats) -> Floats:
    """Return how far each tone lies outside the range of the other picture's tones near it."""
    low = minimum_filter(others, _WINDOW, axes=(0, 1))
    high = maximum_filter(others, _WINDOW, axes=(0, 1))
    return np.maximum(low - tones, tones - high).clip(min=0)


def _change(found: Image.Image, expected: Image.Image) -> Floats:
    """Return the change in each cell of the reference picture; up to 1 is allowed."""
    ours, theirs = _tones(_shrunk(found, expected.size)), _tones(expected)
    change = np.maximum(_outside(ours, theirs), _outside(theirs, ours))
    pooled = uniform_filter(change, _POOL, axes=(0, 1))
    return pooled[_WINDOW:-_WINDOW, _WINDOW:-_WINDOW].max(axis=2)


def _figure_difference(file: Path, reference_file: Path) -> str | None:
    try:
        found, expected = _on_white(file), _on_white(reference_file)
    except OSError as error:
        return f"cannot be compared: {error}"
    aspect, expected_aspect = found.width / found.height, expected.width / expected.height
    if not math.isclose(aspect, expected_aspect, rel_tol=_ASPECT):
        return f"is {aspect:.2f} times as wide as high, not {expected_aspect:.2f}"
    change = _change(found, expected)
    if change.max() <= 1:
        return None
    row, column = np.unravel_index(change.argmax(), change.shape)
    return (
        f"differs by {change.max():.1f} times the tolerance, {column / expected.width:.0%} from "
        f"the left and {row / expected.height:.0%} from the top"
    )


def differences(results: Path, reference: Path) -> Iterator[str]:
    """Yield the first disagreement of each reference table, and the largest of each figure."""
    yield from _table_differences(results, reference)
    drawn, known = _figures(results), _figures(reference)
    for name in sorted(drawn | known):
        if name not in drawn:
            yield f"{name} is missing"
        elif name not in known:
            yield f"{name} has no reference"
        elif difference := _figure_difference(results / name, reference / name):
            yield f"{name} {difference}"


def update(results: Path, reference: Path) -> None:
    """Replace the reference by the run's tables, its claims and small copies of its figures."""
    # All is read first, so that an unfinished run leaves the reference as it was.
    files = [results / "claims.csv", *results.glob("tables/*.csv")]
    tables = {file.relative_to(results): file.read_bytes() for file in files}
    pictures = {name: _on_white(results / name) for name in _figures(results)}
    for folder in (reference / "tables", reference / "figures"):
        if folder.exists():
            shutil.rmtree(folder)
        folder.mkdir(parents=True)
    for name, content in tables.items():
        (reference / name).write_bytes(content)
    for name, picture in pictures.items():
        size = round(picture.width / _CELL), round(picture.height / _CELL)
        _shrunk(picture, size).save(reference / name, optimize=True)
