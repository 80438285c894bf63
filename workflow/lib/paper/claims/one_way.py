"""What the paper says of the false module, a group whose edges all point one way."""

from collections.abc import Iterator

from cyclemod import Cycles
from paper.answers import ABSORBED, GROUPS, answer, run
from paper.claims.claim import Claim, Place


def false_module(cycles: Cycles) -> Iterator[Claim]:
    """Figure 1b is of CMSM, so the paper does not say what Q̄-max finds."""
    for variant, figure, stated, expected in (
        ("Q-max", "1a", "C₁, C₂ and C₃", GROUPS),
        ("CMSM", "1b", "C₁ and C₂, but not C₃", ABSORBED),
        ("Q̄-max", "", "not stated; C₁ and C₂, but not C₃", ABSORBED),
    ):
        found = run(cycles, variant)
        yield Claim(
            Place("1", figure=figure),
            f"False module: the modules of {variant}",
            stated,
            f"{found.count} modules: {answer(found)}; least return share "
            f"{found.return_share.min():.2f}",
            answer(found) == expected,
            source="paper" if figure else "ours",
            cause="The paper gives no wiring. On ours the nodes of C₃ share the long cycles "
            "through it, which is enough to make it a module. Its return share exposes it.",
            cause_holds=answer(found) == GROUPS,
        )
