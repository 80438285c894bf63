"""Choose among partitions without labels, for `--method auto` and for `--scale auto` alike.

A search proposes a partition at each rung of a ladder of resolutions, and the edges judge them
(see `evidence`). Evidence alone favours too many modules on real networks. So the best are sought
again on perturbed weights, and the winner has the most evidence times stability squared.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Sparse, with_data
from cyclemod._utils.threads import in_threads
from cyclemod.modules.matching import stays
from cyclemod.modules.selection.evidence import EdgeModel

#: Below these rungs only the connected parts are left. Real networks peak among them, so they are
#: a factor of √2 apart. Beyond, rungs double for as long as they gain.
_RUNGS = (0.35, 0.5, 0.7, 1.0, 1.4, 2.0, 2.8, 4.0)
#: The ladder ends after so many rungs without a gain.
_PATIENCE = 2
#: Decimals of evidence that tell candidates apart, and those that count as a gain.
_TIE, _GAIN = 9, 3
#: The chance that two nodes both keep their module, which is what keeps them together.
_STABILITY_POWER = 2
#: A ladder has about this many rungs near its peak.
_FINALISTS = 8


@dataclass(eq=False)
class Candidate:
    scale: float
    resolution: float
    labels: Ints
    evidence: float
    #: For a finalist, the share of the perturbed searches in which each node kept its module.
    kept: Floats | None = None

    @property
    def count(self) -> int:
        return int(self.labels.max()) + 1

    @property
    def stability(self) -> float:
        return np.nan if self.kept is None else float(self.kept.mean())

    @property
    def beats_chance(self) -> bool:
        return self.evidence > 10**-_TIE


def climb(
    propose: Callable[[float], Ints],
    model: EdgeModel,
    resolution: float | None,
    scale: float = np.inf,
    threads: int | None = 1,
) -> list[Candidate]:
    """Return a candidate for each rung, or only for the resolution that is given."""

    def candidate(rung: float) -> Candidate:
        labels = propose(rung)
        return Candidate(scale, rung, labels, model.evidence(labels))

    if resolution:
        return [candidate(resolution)]
    ladder = list(in_threads(candidate, _RUNGS, threads))
    while ladder[-1].resolution < len(model.mass):
        if len(ladder) - 1 - np.argmax([round(c.evidence, _GAIN) for c in ladder]) >= _PATIENCE:
            break
        ladder.append(candidate(2 * ladder[-1].resolution))
    return ladder


def perturbed(weights: Sparse, rng: np.random.Generator) -> Sparse:
    """Weigh the edges as a bootstrap would, but lose none, since that would destroy a ring."""
    noise = rng.exponential(size=weights.nnz)
    return with_data(weights, weights.data * (noise / noise.max()))


def winner(
    candidates: Sequence[Candidate],
    again: Sequence[Callable[[Candidate], Ints]],
    threads: int | None,
) -> Candidate | None:
    """Return the best, if any beats chance. Each of `again` searches one perturbed network."""
    best, most = None, 0.0
    for own in _distinct(candidates)[:_FINALISTS]:
        if not own.beats_chance or own.evidence <= most:
            break
        measured(own, again, threads)
        if (score := round(own.evidence * own.stability**_STABILITY_POWER, _TIE)) > most:
            best, most = own, score
    return best


def _distinct(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Return one of each set of equal partitions, by falling evidence.

    It is the one at the largest scale, which is nearest to the paper, and in the middle of its
    rungs, where the perturbed weights do not tip it into the next partition.
    """
    equal: dict[float, list[Candidate]] = {}
    for own in sorted(candidates, key=lambda own: (-own.scale, own.resolution)):
        alike = equal.setdefault(round(own.evidence, _TIE), [])
        if not alike or alike[0].scale == own.scale:
            alike.append(own)
    return [equal[key][len(equal[key]) // 2] for key in sorted(equal, reverse=True)]


def measured(
    candidate: Candidate, again: Sequence[Callable[[Candidate], Ints]], threads: int | None
) -> Candidate:
    """Fill in how often each node keeps its module."""
    kept = in_threads(lambda search: stays(candidate.labels, search(candidate)), again, threads)
    candidate.kept = np.mean(list(kept), axis=0)
    return candidate


def as_table(candidates: Sequence[Candidate], chosen: Candidate | None) -> pd.DataFrame:
    rows = [
        (c.scale, c.resolution, c.count, c.evidence, c.stability, c is chosen) for c in candidates
    ]
    columns = ["scale", "resolution", "modules", "evidence", "stability", "chosen"]
    return pd.DataFrame(rows, columns=columns)
