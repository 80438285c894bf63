"""Figures of your own in our style, saved so that equal pictures are equal bytes."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from matplotlib.figure import Figure

from cyclemod.errors import check_choice
from cyclemod.report.plots.style import FORMATS, save, styled


@contextmanager
def figure_style() -> Iterator[None]:
    """Draw in the style of our figures, whatever matplotlibrc says. It is a decorator too.

    Parameters
    ----------
    None

    Returns
    -------
    context manager
        It restores Matplotlib's settings. Threads take turns inside it.

    Raises
    ------
    Nothing of its own.

    Examples
    --------
    >>> with figure_style():
    ...     Figure().subplots().title.get_fontsize()
    9.0

    References
    ----------
    `PALETTE` has our colours, from Okabe and Ito and from Paul Tol.
    """
    with styled():
        yield


def save_figure(figure: Figure, *paths: Path | str) -> None:
    """Save a figure with no date or version in it. Each file is replaced whole or not at all.

    Parameters
    ----------
    figure
        Any figure of Matplotlib's.
    paths
        Files that end in .png, .pdf or .svg.

    Returns
    -------
    None

    Raises
    ------
    InputError
        If a file has another ending.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_figure(Figure(), f"{folder}/empty.pdf")
    ...     b"CreationDate" in Path(folder, "empty.pdf").read_bytes()
    False

    References
    ----------
    docs/workflow.md says when results are the same bytes.
    """
    for path in paths:
        check_choice("a figure's ending", Path(path).suffix, FORMATS)
    save(figure, *paths)
