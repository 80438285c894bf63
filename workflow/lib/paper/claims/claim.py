"""A claim, and the rule that gives its verdict."""

from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

#: Exact values that differ by no more than this differ by rounding error alone.
ROUNDING = 1e-12
NO_CAUSE = "The measurement does not agree, and no cause is known."
TOO_FEW_SIZES = "This run measured only one size."


@dataclass(frozen=True)
class Place:
    """Where the paper makes a claim."""

    section: str
    #: The equation, lemma, remark or table, if the claim has one with a number.
    statement: str = ""
    figure: str = ""


@dataclass(frozen=True)
class Claim:
    place: Place
    claim: str
    #: What the paper states, or for a check of ours the value that we expect.
    paper: str
    measured: str
    #: Whether the measurement agrees with `paper`; None if it has too few sizes to tell.
    holds: bool | None
    _: KW_ONLY
    source: Literal["paper", "ours"] = "paper"
    #: Why the paper may be off. It is shown only if one of the next two bears it out.
    cause: str = NO_CAUSE
    #: Whether the measurement agrees with the statement as `cause` mends it.
    correction_holds: bool = False
    #: Whether the measurement shows a `cause` that no small correction mends.
    cause_holds: bool = False

    @property
    def verdict(self) -> str:
        if self.holds is None:
            return "untested"
        if self.source == "ours":
            return "passed" if self.holds else "failed"
        if self.holds:
            return "reproduced"
        return "corrected" if self.correction_holds else "differs"

    @property
    def why(self) -> str:
        if self.holds is None:
            return TOO_FEW_SIZES
        if self.holds:
            return ""
        return self.cause if self.correction_holds or self.cause_holds else NO_CAUSE


def figures(values: ArrayLike, digits: int = 6) -> str:
    """Format numbers; what is zero but for rounding error prints as 0."""
    return ", ".join(f"{value:.{digits}g}" for value in np.round(np.atleast_1d(values), 13) + 0.0)


def close(measured: ArrayLike, stated: ArrayLike, within: ArrayLike = ROUNDING) -> bool:
    """One stated value may stand for many. NaN, and too few or too many values, never agree."""
    if not np.size(measured) or np.shape(stated) not in ((), np.shape(measured)):
        return False
    return bool(np.less_equal(np.abs(np.subtract(measured, stated)), within).all())


def closed_form(
    place: Place, claim: str, formula: str, stated: ArrayLike, measured: ArrayLike
) -> Claim:
    paper = f"{formula} = {figures(stated, 10)}"
    return Claim(place, claim, paper, figures(measured, 10), close(measured, stated))


def checked(
    place: Place, claim: str, expected: ArrayLike, measured: ArrayLike, decimals: ArrayLike
) -> Claim:
    """A value that the paper does not give, against an independent one of so many decimals."""
    holds = close(measured, expected, 0.5 / np.power(10.0, decimals))
    paper = f"not stated; checked as {figures(expected)}"
    return Claim(place, claim, paper, figures(measured), holds, source="ours")
