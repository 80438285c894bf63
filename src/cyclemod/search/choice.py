"""Choose among partitions without labels, for `--method auto` and for `--scale auto` alike.

A search proposes a partition at each rung of a ladder of resolutions, from fine to coarse, and
the one with the highest score wins (see `evidence`). Each part is chosen for by itself.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats, Ints, Mask
from cyclemod._utils.threads import in_threads
from cyclemod.search.evidence import Judge, matches, stability
from cyclemod.search.ladder import Rung

#: Candidates that are searched again on all copies, after one copy has ranked them.
_FINALISTS = 3
#: That copy misjudges a score by about this share, and by more among few links.
_LUCK, _LUCK_OF_ONE_LINK = 0.1, 4
#: A candidate is tried on a copy if it could beat the best by this factor.
_WORTH_A_TRY = 1.001
#: A score must be this much higher to beat rounding.
_GAIN = 1e-9

#: Takes a falling resolution for each part, or 0 to leave the part as it is. Returns the labels.
Searcher = Callable[[Floats], Ints]
COLUMNS = ["scale", "resolution", "modules", "evidence", "stability", "score", "chosen"]


@dataclass(eq=False)
class _Candidate:
    resolution: float
    #: The parts that were searched, and those in which it may still win.
    wanted: Mask
    racing: Mask
    labels: Ints
    #: That of each label. It is only a bound until the way back has been checked.
    evidence: Floats
    bound: Floats
    #: For each part, as far as the copies so far can tell.
    score: Floats
    #: Its row in the table of the first part.
    row: dict[str, float]
    #: Where it has more evidence than the next candidate.
    is_sharp: Mask | bool = False
    #: The evidence with the way back checked, once any part needs it.
    checked: Floats | None = None
    repeats: list[Ints] = field(default_factory=list)
    trials: Floats = field(default_factory=lambda: np.zeros((3, 1)))


class Choice:
    """The best partition of each part so far. It begins with each part as one module."""

    def __init__(
        self, judge: Judge, copies: int, places: Ints, *, may_stay_whole: bool = True
    ) -> None:
        """`places` are those of the nodes in the perturbed copies."""
        self.judge, self.parts, self._places = judge, judge.parts, places
        self.labels = self.parts.whole
        #: What the searches of the perturbed copies found with the settings of `labels`.
        self.repeats = [self.labels] * copies
        whole = self.parts.total(judge.evidence(self.labels))
        self.score = whole if may_stay_whole else np.full(len(whole), -1.0)
        #: 0 for a part that is left whole.
        self.resolution = np.zeros(len(self.parts))
        #: Whether that partition had more evidence than the one on the rung below it.
        self.is_sharp = np.zeros(len(self.parts), bool)
        #: The candidates of the first part, and which of them is its best.
        self._rows: list[dict[str, float]] = []
        self._chosen: dict[str, float] | None = None
        self._luck = _LUCK + _LUCK_OF_ONE_LINK / np.sqrt(np.maximum(self.parts.link_counts, 1))

    def descend(
        self,
        rungs: Sequence[Rung],
        search: Searcher,
        again: Sequence[Searcher],
        threads: int | None,
        scale: float = np.inf,
    ) -> None:
        """Try a ladder. Each of `again` searches one perturbed copy."""
        finalists = self._finalists(rungs, search, again[0], scale)

        def on_copy(search: Searcher) -> list[Ints]:
            return [search(each.resolution * each.racing) for each in finalists]

        for repeats in in_threads(on_copy, again[1:], threads if finalists else 1):
            for candidate, repeat in zip(finalists, repeats, strict=True):
                self._hold_against(candidate, repeat)
        for candidate in finalists:
            self._check_way_back(candidate, self.score)
            self._take(candidate)

    def _finalists(
        self, rungs: Sequence[Rung], search: Searcher, again: Searcher, scale: float
    ) -> list[_Candidate]:
        """Copies cost most of the time, so one of them ranks the candidates.

        It joins once the evidence has all but stopped rising, since finer modules are less stable.
        """
        parts, leading = self.parts, self.score
        finalists: list[_Candidate] = []
        is_open, has_peaked = np.ones(len(parts), bool), np.zeros(len(parts), bool)
        for this, following in pairwise(self._candidates(rungs, search, is_open, scale)):
            this.is_sharp = this.bound > following.bound + _GAIN
            is_level = (this.bound > _GAIN) & (this.bound * (1 + _LUCK) >= following.bound)
            has_peaked |= this.wanted & (is_level | ~following.wanted)
            this.racing = this.wanted & has_peaked & (this.bound > leading * _WORTH_A_TRY + _GAIN)
            if this.racing.any():
                self._hold_against(this, again(this.resolution * this.racing))
                self._check_way_back(this, leading)
                leading = np.where(this.racing, np.maximum(leading, this.score), leading)
                finalists = self._weeded([*finalists, this], leading)
            # Above resolution R a dense module with 1/R of the weight may still lie in crumbs.
            hidden = np.log(max(2 * following.resolution, 1))
            is_spent = following.bound <= np.minimum(leading + _GAIN - hidden, this.bound)
            is_open &= ~(following.wanted & has_peaked & is_spent)
            is_open &= ~following.wanted | (parts.module_counts(following.labels) > 1)
        return finalists

    def _candidates(
        self, rungs: Sequence[Rung], search: Searcher, is_open: Mask, scale: float
    ) -> Iterator[_Candidate]:
        """Yield those of the parts that are still open when asked, and then an empty one."""
        none, nothing = np.zeros_like(is_open), np.zeros(len(is_open))
        for rung, wanted in rungs:
            if (wanted := wanted & is_open).any():
                labels = search(rung * wanted)
                bound = self.parts.total(at_most := self.judge.at_most(labels, wanted))
                count = np.count_nonzero(np.bincount(labels[: self.parts.sizes[0]]))
                row = {"scale": scale, "resolution": rung, "modules": count, "evidence": bound[0]}
                self._rows += [row] * int(wanted[0])
                yield _Candidate(rung, wanted, none, labels, at_most, bound, nothing, row)
        yield _Candidate(0, none, none, self.labels, nothing, nothing, nothing, {})

    def _hold_against(self, candidate: _Candidate, repeat: Ints) -> None:
        candidate.repeats.append(repeat)
        labels, copy = candidate.labels, len(candidate.repeats)
        held = self.parts.held(labels, repeat, self._places, candidate.racing, copy)
        candidate.trials = candidate.trials + np.vstack([matches(labels, repeat)[1], held])
        self._rate(candidate)

    def _check_way_back(self, candidate: _Candidate, rival: Floats) -> None:
        """Replace the bound by the evidence, in the parts where it would beat the rival's score."""
        if (is_ahead := candidate.racing & (candidate.score > rival)).any():
            if candidate.checked is None:
                candidate.checked = self.judge.evidence(candidate.labels)
            np.copyto(candidate.evidence, candidate.checked, where=self.parts.spread(is_ahead))
            self._rate(candidate)

    def _rate(self, candidate: _Candidate) -> None:
        factors = stability(self.parts, candidate.trials) / len(candidate.repeats)
        candidate.score = self.parts.total(candidate.evidence * factors)
        if candidate.racing[0]:
            total, score = candidate.evidence[: self.parts.sizes[0]].sum(), candidate.score[0]
            candidate.row.update(evidence=total, stability=score / (total or np.nan), score=score)

    def _weeded(self, candidates: list[_Candidate], leading: Floats) -> list[_Candidate]:
        """Keep the best few of each part. Of two equal partitions one is enough."""
        scores = np.array([np.where(each.racing, each.score, -1) for each in candidates])
        order = np.argsort(-scores, axis=0, kind="stable")
        bounds = np.take_along_axis(np.array([each.bound for each in candidates]), order, axis=0)
        is_kept = np.take_along_axis(scores, order, axis=0) * (1 + self._luck) >= leading
        for rank in range(1, len(candidates)):
            is_kept[rank] &= (abs(bounds[:rank] - bounds[rank]) > _GAIN).all(axis=0)
        is_kept &= is_kept.cumsum(axis=0) <= _FINALISTS
        np.put_along_axis(is_kept, order, is_kept.copy(), axis=0)
        for candidate, stays in zip(candidates, is_kept, strict=True):
            candidate.racing = candidate.racing & stays
        return [candidate for candidate in candidates if candidate.racing.any()]

    def _take(self, candidate: _Candidate) -> None:
        """Take it where it is better than the best so far."""
        wins = candidate.racing & (candidate.score > self.score + _GAIN)
        taken, pairs = self.parts.spread(wins), zip(candidate.repeats, self.repeats, strict=True)
        self.labels = np.where(taken, candidate.labels, self.labels)
        self.repeats = [np.where(taken, *pair) for pair in pairs]
        self.score = np.where(wins, candidate.score, self.score)
        self.resolution[wins] = candidate.resolution
        self.is_sharp = np.where(wins, candidate.is_sharp, self.is_sharp)
        self._chosen = candidate.row if wins[0] else self._chosen

    def table(self, *, is_taken: bool = True) -> pd.DataFrame:
        """Return the candidates of the first part, with the columns of scan.csv."""
        rows = [{"chosen": is_taken and row is self._chosen} | row for row in self._rows]
        rows.sort(key=lambda row: (-row["scale"], row["resolution"]))
        return pd.DataFrame(rows, columns=COLUMNS) if rows else no_candidates()


def no_candidates() -> pd.DataFrame:
    return pd.DataFrame(columns=COLUMNS).astype({"chosen": bool})
