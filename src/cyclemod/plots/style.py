"""One look for every picture, saved so that equal pictures are equal bytes."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import Any

import matplotlib.style
from matplotlib.figure import Figure

from cyclemod._utils.atomic import replacing
from cyclemod._utils.process import contained

#: Okabe and Ito's colours, then three of Paul Tol's; both sets suit colour-blind readers.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"),
    *("#332288", "#882255", "#999933"),
)
GREY, INK = "#9A9A9A", "#222222"

_STYLE = {
    "font.size": 9,
    "axes.titlesize": 9,
    "legend.fontsize": 8,
    "legend.frameon": False,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "lines.linewidth": 1.3,
    "lines.markersize": 4,
    "figure.constrained_layout.use": True,
    "savefig.dpi": 200,
    "pdf.fonttype": 42,
}
_NO_STAMPS: dict[str, dict[str, Any]] = {
    ".png": {"Software": None},
    ".pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
#: Matplotlib has one style for the whole process, so threads take turns.
_drawing = RLock()


def colour(number: int) -> str:
    return GREY if number < 0 else PALETTE[number % len(PALETTE)]


@contextmanager
def styled() -> Iterator[None]:
    """Draw with our style, whatever the user's matplotlibrc says."""
    with _drawing, contained(), matplotlib.style.context(["default", _STYLE]):
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # It is drawn as a box.
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


def as_text(name: object, longest: int = 18) -> str:
    """Return a user's name for a picture: short, on one line, and never read as a formula."""
    text = " ".join(str(name).split())
    text = text if len(text) <= longest else f"{text[: longest - 1]}…"
    return text.replace("$", r"\$")


@styled()
def save(figure: Figure, *paths: Path | str) -> None:
    for path in map(Path, paths):
        with replacing(path) as temporary:
            figure.savefig(temporary, metadata=_NO_STAMPS[path.suffix])
