"""What figures 1 to 7 are drawn from, and how a partition becomes colours."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass

import pandas as pd

from common.colours import colour
from cyclemod import Cycles
from paper.figures.drawing import Pies, typeset


@dataclass(frozen=True)
class Material:
    """Exact cycles and partitions, by the name of the graph."""

    cycles: Mapping[str, Cycles]
    affiliations: pd.DataFrame
    answers: pd.DataFrame
    #: Wheels, each with its p. Figure 7 takes the least and the greatest, if they suit its panels.
    wheels: Mapping[str, float]

    def partition(self, graph: str, method: str) -> pd.DataFrame:
        table = self.affiliations
        return table[(table["graph"] == graph) & (table["method"] == method)]

    def heading(self, graph: str, method: str) -> str:
        row = self.answers.set_index(["graph", "method"]).loc[graph, method]
        count = "1 module" if row["modules"] == 1 else f"{row['modules']} modules"
        scores = {"Q-max": f", $Q$ = {row['q']:.3f}", "Q̄-max": f", Q̄ = {row['qbar']:.3f}"}
        return typeset(f"{method}: {count}{scores.get(method, '')}")


def pies(affiliations: pd.DataFrame) -> Pies:
    """Colour modules in the order of their first whole node, so that panels agree."""
    by_share = affiliations.round(6).sort_values("affiliation", ascending=False, kind="stable")
    numbers = {module: number for number, module in enumerate(by_share["module"].unique())}
    parts: dict[Hashable, list[tuple[str, float]]] = {}
    for row in sorted(affiliations.itertuples(), key=lambda row: numbers[row.module]):
        parts.setdefault(row.node, []).append((colour(numbers[row.module]), row.affiliation))
    return parts
