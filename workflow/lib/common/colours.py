"""The colours of the workflow's figures."""

from cyclemod import PALETTE

GREY, INK = "#9A9A9A", "#222222"


def colour(number: int) -> str:
    return GREY if number < 0 else PALETTE[number % len(PALETTE)]
