"""Choose the scale and the resolution without labels.

One sample proposes a partition at each setting, and the edges judge them (see `evidence`). The
few best are sought again on a copy of the network with perturbed weights and fresh walkers. The
winner has the most evidence times the share of nodes that kept their module there.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints, with_data
from cyclemod._utils.caching import kept_on_owner
from cyclemod._utils.messages import report_progress
from cyclemod._utils.threads import in_threads
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.modules.component import Component
from cyclemod.modules.matching import stays
from cyclemod.modules.methods import solve
from cyclemod.modules.plan import Plan
from cyclemod.modules.selection.evidence import EdgeModel
from cyclemod.options import METHODS

#: A factor of four apart, from the paper's down to the shortest cycle between two nodes.
SCALES = (np.inf, 32.0, 8.0, 2.0)
#: Resolutions double from the first to at least the second, until so many have gained nothing.
_LOWEST, _HIGH, _PATIENCE = 0.5, 8, 3
#: Candidates that are sought again, which takes a second sample.
FINALISTS = 4
#: Each weight is multiplied by a Gamma variate of this shape, so it varies by half its size.
_NOISE_SHAPE = 4.0
#: Candidates are many, and the edges refine them, so each gets this share of the usual rounds.
EFFORT = 0.05
#: Decimals of evidence that tell candidates apart, and those that count as a gain.
_TIE, _GAIN = 9, 3


@dataclass(eq=False)
class Candidate:
    plan: Plan
    labels: Ints
    evidence: float
    #: NaN unless it was a finalist.
    stability: float = np.nan


def proposing(plan: Plan) -> Plan:
    """Return the plan of the maximizer that proposes partitions to this plan's method."""
    method = "qbar" if METHODS[plan.method].uses_cycles else "q"
    return replace(plan, method=method, cores=None, start_effort=None)


def propose(component: Component, model: EdgeModel, plan: Plan, effort: float) -> Ints:
    """Maximize, and then let the edges move single nodes."""
    plan = proposing(plan).hurried(effort)
    return model.settle(solve(component, plan).labels, plan.search)


@kept_on_owner
def scan(cycles: Cycles, plan: Plan, free_resolution: bool) -> pd.DataFrame:
    """Return a row for each setting. None is `chosen` if no partition has any evidence."""
    candidates: list[Candidate] = []
    if cycles.network.components.sizes[0] > 1:
        scales = SCALES if METHODS[plan.method].uses_cycles else SCALES[:1]
        climb = partial(_ladder, cycles, EdgeModel(cycles.network), free_resolution)
        plans = [replace(plan, scale=scale) for scale in scales]
        for done, ladder in enumerate(in_threads(climb, plans, plan.threads), start=1):
            report_progress("Scanning scales", done / len(scales))
            candidates += ladder
    winner = _winner(cycles, candidates, plan) if candidates else None
    rows = [
        (c.plan.scale, c.plan.resolution, c.labels.max() + 1, c.evidence, c.stability, c is winner)
        for c in candidates
    ]
    columns = ["scale", "resolution", "modules", "evidence", "stability", "chosen"]
    return pd.DataFrame(rows, columns=columns)


def _ladder(cycles: Cycles, model: EdgeModel, free_resolution: bool, plan: Plan) -> list[Candidate]:
    component, ladder = Component(cycles, 0, plan.scale), []
    plan = replace(plan, resolution=_LOWEST) if free_resolution else plan
    while True:
        labels = propose(component, model, plan, EFFORT)
        ladder.append(Candidate(plan, labels, model.evidence(labels)))
        since_best = len(ladder) - 1 - np.argmax([round(c.evidence, _GAIN) for c in ladder])
        past_peak = plan.resolution >= _HIGH and since_best >= _PATIENCE
        if not free_resolution or past_peak or plan.resolution > len(labels):
            return ladder
        plan = replace(plan, resolution=2 * plan.resolution)


def _winner(cycles: Cycles, candidates: list[Candidate], plan: Plan) -> Candidate | None:
    # Of equal partitions, the one found nearest to the paper's settings comes first.
    ranked = sorted(
        candidates,
        key=lambda c: (-round(c.evidence, _TIE), abs(np.log(c.plan.resolution)), -c.plan.scale),
    )
    if METHODS[plan.method].uses_cycles:
        # Edges alone would cut a thick ring into arcs, though the flow circles it for long.
        modes = spectrum(CommunicationGraph.of(cycles), threads=plan.threads)
        separated = modes.separated_counts()[-1:]
        ranked = [c for c in ranked if c.labels.max() + 1 in separated and c.evidence > 0] or ranked
    finalists = [c for c in ranked[:FINALISTS] if c.evidence > 10**-_TIE]
    if not finalists:
        return None
    report_progress("Perturbing the edges")
    perturbed = _perturbed(cycles, plan)
    model = EdgeModel(perturbed.network)

    def retry(candidate: Candidate) -> None:
        component = Component(perturbed, 0, candidate.plan.scale)
        again = propose(component, model, candidate.plan, EFFORT)
        candidate.stability = float(stays(candidate.labels, again).mean())

    list(in_threads(retry, finalists, plan.threads))
    return max(finalists, key=lambda c: round(c.evidence * c.stability, _TIE))


def _perturbed(cycles: Cycles, plan: Plan) -> Cycles:
    rng, weights = np.random.default_rng([plan.seed, 1]), cycles.network.weights
    noise = rng.gamma(_NOISE_SHAPE, size=weights.nnz)
    noisy = with_data(weights, weights.data * (noise / noise.max()))
    sampler = NetworkSampler(replace(cycles.network, weights=noisy))
    steps = max(cycles.steps or 0, limits.FEWEST_STEPS)
    return sampler.sample(steps, int(rng.integers(2**32)), plan.threads)
