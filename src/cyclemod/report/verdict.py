"""What comes back, in words. Each figure stands with the assumption that it rests on."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from cyclemod._utils.arrays import Floats
from cyclemod._utils.words import counted, percent
from cyclemod.measures.verdict import KINDS, LEAST_EXPECTED, ONE_WAY, RETURNING, Circulation


class Wording(NamedTuple):
    #: Opens a sentence, and says how the share was found.
    assumption: str
    #: Says the same as a paper's methods would.
    method: str
    #: Follows "against 50%".
    chance: str
    #: Stands before a share.
    bound: str = ""


WORDINGS = {
    "largest": Wording(
        "Judged by the edges alone",
        "the largest circulation, which is an upper bound",
        "with random directions",
        "at most ",
    ),
    "memoryless": Wording(
        "If what leaves a node does not depend on where it came from",
        "the closed cycles of a walk without memory",
        "with random directions",
    ),
    "traced": Wording(
        "In the order of time, if each node spends its latest receipt first",
        "amounts traced in the order of time, with each node spending its latest receipt first",
        "with shuffled times",
    ),
    "observed": Wording(
        "Along the observed paths",
        "loop erasure on the observed paths",
        "for a Markov walk on the same steps",
    ),
}
RULE = (
    f"A module is returning if its share is at least {RETURNING:g} times that by chance, one-way "
    f"below {ONE_WAY:g} times, and otherwise undecided. Chance counts as at least "
    f"{LEAST_EXPECTED:.0%}."
)


def about_whole(figures: Mapping[str, Any]) -> str:
    """Take the `circulation` of summary.json."""
    if figures["share"] is None:
        return "No weight leaves its node, so none can come back."
    assumption, _, chance, bound = WORDINGS[figures["basis"]]
    text = f"{assumption}, {_span(figures['share'], bound)} of the weight comes back"
    if figures["expected"] is not None:
        text += f", against {percent(figures['expected'])} {chance}"
    return f"{text}."


def about_modules(found: Circulation) -> list[str]:
    """Return a sentence for each kind that some module has."""
    kinds, bound, sentences = np.array(found.kinds), WORDINGS[found.basis].bound, []
    is_empty = np.isnan(found.circulating)
    for kind in KINDS:
        if (chosen := (kinds == kind) & ~is_empty).any():
            count, share = int(chosen.sum()), _span(found.circulating[chosen], bound)
            text = f"{_subject(count, len(kinds))} {kind}: {share} of the weight inside "
            text += f"{'it' if count == 1 else 'each'} comes back there"
            if not np.isnan(expected := found.expected[chosen]).all():
                text += f", against {_span(expected)} by chance"
            sentences.append(f"{text}.")
    if count := int(is_empty.sum()):
        sentences.append(f"{_subject(count, len(kinds))} undecided, with no weight inside.")
    return sentences


def _subject(count: int, total: int) -> str:
    if count == total:
        return {1: "The module is", 2: "Both modules are"}.get(total, "Every module is")
    return f"{counted(count, 'module')} {'is' if count == 1 else 'are'}"


def _span(shares: Floats | float, bound: str = "") -> str:
    """
    >>> _span(np.array([0.2, 0.5]), "at most "), _span(0.0, "at most "), _span(0.001, "at most ")
    ('at most 20% to 50%', '0%', 'at most 0.1%')
    """
    low, high = percent(np.nanmin(shares)), percent(np.nanmax(shares))
    return bound * (high != "0%") + (low if low == high else f"{low} to {high}")
