"""Choose among partitions without labels, for `--method auto` and for `--scale auto` alike.

A search proposes a partition at each rung of a ladder of resolutions, and the edges judge them
(see `evidence`). Evidence alone favours too many modules on real networks. So the best are sought
again on perturbed weights, and the winner has the most evidence times stability squared.
"""

from collections.abc import Callable, Generator, Sequence
from contextlib import closing
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints
from cyclemod._utils.threads import in_threads
from cyclemod.search.evidence import EdgeModel
from cyclemod.search.matching import stays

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
#: Stability varies by about half of this between perturbed networks, on a thousand nodes.
_LUCK = 0.08

Repeat = Callable[["Candidate"], Ints]


@dataclass(eq=False)
class Candidate:
    scale: float
    resolution: float
    labels: Ints
    evidence: float
    #: What the searches of perturbed networks found, and the share of nodes that each kept.
    repeats: list[Ints] = field(default_factory=list)
    kept: list[float] = field(default_factory=list)

    @property
    def count(self) -> int:
        return int(self.labels.max()) + 1

    @property
    def stability(self) -> float:
        return sum(self.kept) / len(self.kept) if self.kept else np.nan

    def score(self, luck: float = 0) -> float:
        """Return the score, were the stability higher by `luck`."""
        return round(self.evidence * min(self.stability + luck, 1) ** _STABILITY_POWER, _TIE)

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
    doublings = np.arange(1, np.log2(len(model.sent) / _RUNGS[-1]) + 1)
    ladder: list[Candidate] = []
    for tried in in_threads(candidate, [*_RUNGS, *(_RUNGS[-1] * 2**doublings).tolist()], threads):
        ladder.append(tried)
        best = np.argmax([round(each.evidence, _GAIN) for each in ladder])
        if len(ladder) >= len(_RUNGS) and len(ladder) - 1 - best >= _PATIENCE:
            break
    return ladder


def winner(
    candidates: Sequence[Candidate], again: Sequence[Repeat], threads: int | None
) -> Candidate | None:
    """Return the best, if any beats chance. Each of `again` searches one perturbed network.

    The finalists race: one that trails by more than luck explains is not searched again.
    """
    racing = [
        candidate for candidate in _distinct(candidates)[:_FINALISTS] if candidate.beats_chance
    ]
    for done, search in enumerate(again, start=1):
        if len(racing) < 2:
            break
        most = 0.0
        with closing(
            _repeated([(candidate, search) for candidate in racing], threads)
        ) as repeating:
            for place, candidate in enumerate(repeating, start=1):
                most = max(most, candidate.score())
                if done == 1 and all(later.evidence <= most for later in racing[place:]):
                    break
        luck = _LUCK * max(1000 / len(racing[0].labels), 1) ** 0.5 / done**0.5
        racing = [
            candidate for candidate in racing if candidate.kept and candidate.score(luck) >= most
        ]
    if len(racing) == 1:
        complete(racing[0], again, threads)
    return max(racing, key=Candidate.score, default=None)


def complete(candidate: Candidate, again: Sequence[Repeat], threads: int | None) -> None:
    """Run the searches that the candidate has not had."""
    list(_repeated([(candidate, search) for search in again[len(candidate.kept) :]], threads))


def _repeated(
    tasks: Sequence[tuple[Candidate, Repeat]], threads: int | None
) -> Generator[Candidate, None, None]:
    """Search for each candidate, and yield it once the outcome is on its record."""

    def repeat(task: tuple[Candidate, Repeat]) -> tuple[Candidate, Ints, float]:
        candidate, search = task
        labels = search(candidate)
        return candidate, labels, float(stays(candidate.labels, labels).mean())

    for candidate, labels, kept in in_threads(repeat, tasks, threads):
        candidate.repeats.append(labels)
        candidate.kept.append(kept)
        yield candidate


def _distinct(candidates: Sequence[Candidate]) -> list[Candidate]:
    """Return one of each set of equal partitions, by falling evidence.

    It is the one at the largest scale, which is nearest to the paper, and in the middle of its
    rungs, where the perturbed weights do not tip it into the next partition.
    """
    equal: dict[float, list[Candidate]] = {}
    for candidate in sorted(
        candidates, key=lambda candidate: (-candidate.scale, candidate.resolution)
    ):
        alike = equal.setdefault(round(candidate.evidence, _TIE), [])
        if not alike or alike[0].scale == candidate.scale:
            alike.append(candidate)
    return [equal[key][len(equal[key]) // 2] for key in sorted(equal, reverse=True)]


def as_table(candidates: Sequence[Candidate], chosen: Candidate | None) -> pd.DataFrame:
    rows = [
        (c.scale, c.resolution, c.count, c.evidence, c.stability, c is chosen) for c in candidates
    ]
    columns = ["scale", "resolution", "modules", "evidence", "stability", "chosen"]
    return pd.DataFrame(rows, columns=columns)
