"""Find installed fonts for the characters that the usual one lacks."""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.ft2font import FT2Font

_USUAL = "DejaVu Sans"


@cache
def _characters(path: str) -> frozenset[int]:
    """Matplotlib can draw neither a damaged font nor one of bitmaps."""
    with suppress(OSError, RuntimeError):
        if (font := FT2Font(path)).scalable and "LastResort" not in font.postscript_name:
            return frozenset(font.get_charmap())
    return frozenset()


@cache
def _installed() -> list[str]:
    """Plain fonts without serifs come first. Matplotlib's own list may be out of date."""

    def rank(path: str) -> tuple[bool, bool, str]:
        name = Path(path).name.lower()
        return any(look in name for look in ("bold", "italic", "oblique")), "sans" not in name, name

    return sorted(sorted(font_manager.findSystemFonts()), key=rank)


def _search(texts: Iterable[str]) -> tuple[list[str], set[int]]:
    """Return the files of the further fonts that are needed, and the characters that none has."""
    lacking, paths = (
        {ord(c) for c in set("".join(texts)) if c.isprintable() and not c.isascii()},
        [],
    )
    if lacking:
        lacking -= _characters(str(font_manager.findfont(_USUAL)))
    for path in _installed() if lacking else ():
        if lacking and lacking & _characters(path):
            lacking -= _characters(path)
            paths.append(path)
    return paths, lacking


@cache
def _family(path: str) -> str:
    font_manager.fontManager.addfont(path)
    return str(FT2Font(path).family_name)


def supply_fonts(axes: Axes) -> None:
    """Give each text that may hold a user's name the fonts that its characters need."""
    for text in (*axes.texts, axes.title, axes.xaxis.label, axes.yaxis.label):
        if paths := _search([text.get_text()])[0]:
            text.set_fontfamily([_USUAL, *map(_family, paths)])


def font_warnings(names: Iterable[str]) -> list[str]:
    if not (lacking := _search(names)[1]):
        return []
    return [
        f"No installed font has some characters of your names, such as {chr(min(lacking))!r}, so "
        "the PNG figures show boxes for them. The SVG figures and the page keep the text. Install "
        "a font for that script, such as one of Noto's."
    ]
