"""The hidden Markov model between modules, and its fit by the Baum–Welch algorithm.

The module is hidden, and each frame's state is drawn from its module's own distribution. So modules
may share states, and a missing frame is simply one that tells nothing.
"""

from dataclasses import dataclass, replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from cyclemod._utils.arrays import FLOOR, Floats, Ints, Mask
from cyclemod._utils.compiling import kernel
from cyclemod.data.series.mapped import per_frame, release
from cyclemod.data.series.pairs import block_ends

#: More modules are no coarse model, and their dense matrices would take long.
MOST_IN_MODEL = 50
#: Frames whose probabilities are held at once.
_HELD = 2**16
#: Added to the count of each transition, so that a new series may make one that was never seen.
_UNSEEN = 1e-3
#: A fit ends once no module's exits change by this share of their Poisson error.
_SETTLED = 0.1
#: Else it ends after between so many rounds, as many as take about so many multiplications.
_ROUNDS, _EFFORT = (5, 60), 10**9
#: Rates are raised by this factor to see how far the expected jumps follow them.
_NUDGE = 1.25


class Decoded(NamedTuple):
    """What a model expects, given all frames."""

    #: Each frame's most probable module, and that probability in percent.
    modules: Ints
    percent: Ints
    #: Block by module by module: the steps from one frame to the next.
    steps: Floats
    #: State by module: the frames. And for each module the trajectories that start in it.
    visits: Floats
    firsts: Floats


@kernel
def _forward(
    states: Ints, is_first: Mask, evidence: Floats, start: Floats, moves: Floats, beliefs: Floats
) -> None:
    """Row t + 1 of `beliefs` gets the modules' probabilities, given the frames up to t."""
    count = len(start)
    for frame in range(len(states)):
        now, total = beliefs[frame + 1], 0.0
        for target in range(count):
            now[target] = start[target] if is_first[frame] else 0
        for source in range(0 if is_first[frame] else count):
            belief = beliefs[frame, source]
            for target in range(count):
                now[target] += belief * moves[source, target]
        for target in range(count):
            now[target] *= evidence[states[frame], target]
            total += now[target]
        for target in range(count):
            now[target] /= total


@kernel
def _backward(
    states: Ints,
    is_first: Mask,
    evidence: Floats,
    moves: Floats,
    beliefs: Floats,
    future: Floats,
    sums: tuple[Floats, Floats, Floats],
    best: tuple[Ints, Ints],
) -> None:
    """`future` has the likelihood of the later frames for each module, and a row of room."""
    count, (steps, visits, firsts) = len(moves), sums
    for frame in range(len(states) - 1, -1, -1):
        total, highest = 0.0, 0.0
        for module in range(count):
            total += beliefs[frame + 1, module] * future[0, module]
        for module in range(count):
            chance = beliefs[frame + 1, module] * future[0, module] / total
            visits[states[frame], module] += chance
            if is_first[frame]:
                firsts[module] += chance
            if chance > highest:
                highest, best[0][frame] = chance, module
            future[1, module] = future[0, module] * evidence[states[frame], module]
        best[1][frame], total = int(100 * highest + 0.5), 0.0
        if is_first[frame]:
            future[0] = 1
            continue
        for source in range(count):
            ahead = 0.0
            for target in range(count):
                ahead += moves[source, target] * future[1, target]
            future[0, source] = ahead
            total += beliefs[frame, source] * ahead
        for source in range(count):
            future[0, source] /= total
            belief = beliefs[frame, source] / total
            for target in range(count):
                steps[source, target] += belief * future[1, target]


def _shares(counts: Floats, axis: int = -1) -> Floats:
    return counts / np.maximum(counts.sum(axis=axis, keepdims=True), FLOOR)


@dataclass(frozen=True, eq=False)
class HiddenChain:
    #: The chance of each module in a trajectory's first frame, and from one frame to the next.
    start: Floats
    moves: Floats
    #: State by module: the chance of that state in that module.
    emissions: Floats
    #: So many frames in a row tell as much as one independent frame.
    memory: float = 1.0

    @classmethod
    def of(
        cls, visits: Floats, steps: Floats, firsts: Floats, memory: float, folds: int = 1
    ) -> "HiddenChain":
        """Return the model that makes these counts most likely.

        With several folds of time, `visits` has each one's states in turn. A fold's emissions
        then come from the other folds alone, so no stretch of time can vouch for itself.
        """
        by_fold = visits.reshape(folds, -1, len(steps))
        if folds > 1:
            by_fold = (by_fold.sum(axis=0) - by_fold).clip(0)
        seen = by_fold.sum(axis=2, keepdims=True)
        # Each module also gets one independent frame's worth of all states, so none is impossible.
        emissions = _shares(by_fold + memory * _shares(seen, 1), 1)
        emissions = np.where(seen < 0.5, FLOOR, emissions).reshape(visits.shape)
        return cls(_shares(firsts + 1 / len(steps)), _shares(steps + _UNSEEN), emissions, memory)

    def decode(self, frames: Ints, starts: Ints, blocks: int = 1) -> Decoded:
        """Run the forward–backward algorithm. It is exact, however long the series.

        Only the belief at the start of each stretch is kept, and the rest is worked out again.
        """
        count, ends = len(self.moves), block_ends(len(frames), blocks)
        evidence = (self.emissions / self.emissions.max(axis=1, keepdims=True)) ** (1 / self.memory)
        evidence = np.vstack([evidence, np.ones(count)])  # The last row is that of a gap.
        stretches = list(pairwise(np.union1d(ends, np.arange(0, len(frames), _HELD)).tolist()))
        beliefs = np.empty((min(len(frames), _HELD) + 1, count))

        def forward(begin: int, end: int, before: Floats) -> tuple[Ints, Mask]:
            states, is_first = np.array(frames[begin:end], np.int32), np.zeros(end - begin, bool)
            is_first[starts[slice(*np.searchsorted(starts, [begin, end]))] - begin] = True
            beliefs[0] = before
            _forward(states, is_first, evidence, self.start, self.moves, beliefs)
            return states, is_first

        kept = [self.start]
        for begin, end in stretches[:-1]:
            forward(begin, end, kept[-1])
            kept.append(beliefs[end - begin].copy())
        modules, percent = (np.asarray(per_frame(len(frames), np.int8)) for _ in range(2))
        steps, visits = np.zeros((blocks, count, count)), np.zeros_like(evidence)
        firsts, future = np.zeros(count), np.ones((2, count))
        for (begin, end), before in zip(stretches[::-1], kept[::-1], strict=True):
            sums = steps[np.searchsorted(ends, begin, "right") - 1], visits, firsts
            best = modules[begin:end], percent[begin:end]
            seen = forward(begin, end, before)
            _backward(*seen, evidence, self.moves, beliefs, future, sums, best)
        release(frames, modules, percent)
        return Decoded(modules, percent, steps * self.moves, visits[:-1], firsts)

    def fitted(self, frames: Ints, starts: Ints, rounds: int = 0, folds: int = 1) -> "HiddenChain":
        """Climb from this model to the nearest one that fits the frames best."""
        chain, before = self, np.full(len(self.moves), -1.0)
        for _ in range(rounds or np.clip(_EFFORT // (len(frames) * self.moves.size), *_ROUNDS)):
            found = chain.decode(frames, starts)
            chain = self.of(found.visits, found.steps[0], found.firsts, self.memory, folds)
            exits = found.steps[0].sum(axis=1) - found.steps[0].diagonal()
            if (abs(exits - before) <= _SETTLED * np.sqrt(exits + _UNSEEN)).all():
                break
            before = exits
        return chain

    def missing_information(self, frames: Ints, starts: Ints, steps: Floats) -> Floats:
        """Return how far each expected count of jumps, `steps`, follows the model and not the data.

        It is 0 where every jump is seen, and 1 where the frames say nothing of it.
        """
        is_jump = ~np.eye(len(self.moves), dtype=bool)
        nudged = replace(self, moves=self.moves * _NUDGE**is_jump)
        rise = (nudged.decode(frames, starts).steps[0] + _UNSEEN) / (steps + _UNSEEN)
        return is_jump * (np.log(rise) / np.log(_NUDGE)).clip(0, 1)

    def reordered(self, order: Ints) -> "HiddenChain":
        """Return the model of these modules alone, in this order."""
        start, moves = _shares(self.start[order]), _shares(self.moves[order][:, order])
        return HiddenChain(
            start, moves, np.ascontiguousarray(self.emissions[:, order]), self.memory
        )


class Hidden(NamedTuple):
    """A model, and what it makes of a series."""

    chain: HiddenChain
    decoded: Decoded
    #: Module by module, as `HiddenChain.missing_information` gives it.
    missing: Floats
