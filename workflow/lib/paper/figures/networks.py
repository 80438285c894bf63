"""Figures 1 to 7 of the paper, by name."""

from collections.abc import Callable

from matplotlib.figure import Figure

from cyclemod import figure_style
from paper.figures import barbell, false_module, two_cycles, wheel
from paper.figures.material import Material

__all__ = ["Material", "draw"]

_FIGURES: dict[str, Callable[[Material], Figure]] = {
    "figure1": false_module.partitions,
    "figure2": two_cycles.interrupted_lap,
    "figure3": barbell.wiring,
    "figure4": barbell.spectra,
    "figure5": barbell.derived_graphs,
    "figure6": barbell.partitions,
    "figure7": wheel.partitions,
}


@figure_style()
def draw(name: str, material: Material) -> Figure:
    return _FIGURES[name](material)
