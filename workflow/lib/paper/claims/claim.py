"""A claim, and the rule that gives its verdict."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

#: Exact values that differ by no more than this differ by rounding error alone.
ROUNDING = 1e-12


@dataclass(frozen=True)
class Claim:
    claim: str
    #: What the paper states. Where it states nothing, a value derived for docs/paper.md.
    paper: str
    measured: str
    #: Whether the measurement agrees with `paper`.
    holds: bool
    #: Whether it agrees with a correction of the paper's statement instead.
    correction_holds: bool = False
    #: Why we do not agree, in case we do not.
    why: str = "The measurement does not agree, and no cause is known."

    @property
    def verdict(self) -> str:
        return "reproduced" if self.holds else "corrected" if self.correction_holds else "differs"


def figures(values: ArrayLike, digits: int = 6) -> str:
    """Format numbers; what is zero but for rounding error prints as 0."""
    return ", ".join(f"{value:.{digits}g}" for value in np.round(np.atleast_1d(values), 13) + 0.0)


def close(measured: ArrayLike, stated: ArrayLike, within: float = ROUNDING) -> bool:
    return bool(np.abs(np.subtract(measured, stated)).max() <= within)


def closed_form(claim: str, formula: str, stated: ArrayLike, measured: ArrayLike) -> Claim:
    paper = f"{formula} = {figures(stated, 10)}"
    return Claim(claim, paper, figures(measured, 10), close(measured, stated))


def checked(claim: str, stated: ArrayLike, measured: ArrayLike, decimals: ArrayLike) -> Claim:
    """A value that the paper does not give, against an independent one of so many decimals."""
    holds = close(np.subtract(measured, stated) * np.power(10.0, decimals), 0, 0.5)
    return Claim(claim, f"not stated; checked as {figures(stated)}", figures(measured), holds)
