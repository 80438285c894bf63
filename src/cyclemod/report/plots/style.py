"""One look for every picture, saved so that equal pictures are equal bytes."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from threading import RLock
from typing import Any

import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import imsave
from matplotlib.transforms import Bbox

from cyclemod._utils.process import contained
from cyclemod.io.writing.atomic import replacing
from cyclemod.report.fonts import supply_fonts
from cyclemod.report.labels import shortened

#: Okabe and Ito's colours, then three of Paul Tol's; both sets suit colour-blind readers.
PALETTE = (
    *("#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442"),
    *("#332288", "#882255", "#999933"),
)
#: Modules get ten more. Past those they are grey, since a colour stands for one module.
MODULE_COLOURS = (
    *PALETTE,
    *("#EE8866", "#44BB99", "#AA4499", "#BBCC33", "#8C6D31"),
    *("#99DDFF", "#FFAABB", "#117733", "#9C9EDE", "#DDCC77"),
)
GREY, INK, TRACED = "#9A9A9A", "#222222", "#B2182B"

_DPI = 200
#: Decimals of a position, as a share of the figure.
_PLACES = 4
#: The default level takes twice as long, for slightly smaller files.
_QUICK_PNG = {"compress_level": 3}
_LAYOUT: Any = "figure.constrained_layout.use"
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
    _LAYOUT: True,
    "savefig.dpi": _DPI,
    "pdf.fonttype": 42,
    "svg.fonttype": "none",  # Text stays text, which can be edited.
    "svg.hashsalt": "cyclemod",
}
_NO_STAMPS: dict[str, dict[str, Any]] = {
    ".png": {"Software": None},
    ".pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    ".svg": {"Date": None, "Creator": None},
}
FORMATS = tuple(_NO_STAMPS)
#: Matplotlib has one style for the whole process, so threads take turns.
_drawing = RLock()


def module_colour(number: int) -> str:
    return MODULE_COLOURS[number] if 0 <= number < len(MODULE_COLOURS) else GREY


def colour(number: int) -> str:
    return GREY if number < 0 else PALETTE[number % len(PALETTE)]


@contextmanager
def styled() -> Iterator[None]:
    """Draw with our style, whatever the user's matplotlibrc says."""
    with _drawing, contained(), matplotlib.style.context(["default", _STYLE]):
        warnings.filterwarnings("ignore", "Glyph .* missing from")  # `font_warnings` says so.
        warnings.filterwarnings("ignore", "Matplotlib currently does not support")
        yield


def as_text(name: object, longest: int = 18) -> str:
    """Return a user's name for a picture: short, on one line, and never read as a formula."""
    return shortened(name, longest).replace("$", r"\$")


@styled()
def _fix_layout(figure: Figure) -> None:
    """The layout's last digits vary from run to run, and SVG names its clip paths by their hash."""
    if engine := figure.get_layout_engine():
        FigureCanvasAgg(figure)
        engine.execute(figure)
        for part in figure.subfigs:
            part.bbox_relative.set_points(part.bbox_relative.get_points().round(_PLACES))
        for axes in figure.axes:
            axes.set_position(Bbox(axes.get_position(original=True).get_points().round(_PLACES)))
        figure.set_layout_engine("none")


def save_both(figure: Figure, stem: Path) -> None:
    """Save a figure as SVG and as PNG."""
    _fix_layout(figure)
    save(figure, stem.with_suffix(".svg"), stem.with_suffix(".png"))


def save(figure: Figure, *paths: Path | str) -> None:
    canvas = FigureCanvasAgg(figure)
    with _drawing:
        for axes in figure.axes:
            supply_fonts(axes)
    for path in map(Path, paths):
        is_png, stamps = path.suffix == ".png", _NO_STAMPS[path.suffix]
        with replacing(path) as temporary:
            # Else a figure without a layout engine would have the style's after its first saving.
            with styled(), matplotlib.rc_context({_LAYOUT: False}):
                if is_png:
                    figure.savefig(io.BytesIO(), format="rgba")
                else:
                    figure.savefig(temporary, metadata=stamps)
            if is_png:  # Compressing takes as long as drawing, and another thread may draw now.
                imsave(
                    temporary,
                    canvas.buffer_rgba(),
                    origin="upper",
                    dpi=_DPI,
                    metadata=stamps,
                    pil_kwargs=dict(_QUICK_PNG),
                )
