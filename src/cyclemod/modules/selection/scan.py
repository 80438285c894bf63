"""Choose the scale and the resolution without labels.

One sample proposes a partition at each setting, and the edges judge them (see `evidence`). The
few best are sought again on a copy of the network with perturbed weights and fresh walkers. The
winner has the most evidence times the share of nodes that kept their module there.
"""

from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints, with_data
from cyclemod._utils.messages import report_progress
from cyclemod._utils.threads import in_threads
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.modules.component import Component
from cyclemod.modules.matching import stays
from cyclemod.modules.optimize.maximize import Search
from cyclemod.modules.recipe import Recipe
from cyclemod.modules.selection.evidence import EdgeModel

SCALES = (np.inf, 32.0, 8.0, 2.0)
FINALISTS = 4
#: Each weight is multiplied by a Gamma variate of this shape, so it varies by half its size.
_NOISE_SHAPE = 4.0
_EFFORT = 0.05
_FEWEST_STEPS = 10**6

_known: WeakKeyDictionary[Cycles, dict[object, "Scan"]] = WeakKeyDictionary()


@dataclass(eq=False)
class Candidate:
    scale: float
    resolution: float
    labels: Ints
    evidence: float
    #: NaN unless it was a finalist.
    stability: float = np.nan


@dataclass(frozen=True, eq=False)
class Scan:
    candidates: list[Candidate]
    #: None if no partition has any evidence.
    winner: Candidate | None

    def to_frame(self) -> pd.DataFrame:
        columns = ["scale", "resolution", "modules", "evidence", "stability", "chosen"]
        rows = [
            (c.scale, c.resolution, c.labels.max() + 1, c.evidence, c.stability, c is self.winner)
            for c in self.candidates
        ]
        return pd.DataFrame(rows, columns=columns)


def scan(cycles: Cycles, recipe: Recipe) -> Scan:
    """Scan the largest component. All methods but Q-max build on Q̄-max, and share one scan."""
    method = "q" if recipe.method == "q" else "qbar"
    key, known = (method, recipe.search, recipe.scanned), _known.setdefault(cycles, {})
    if key not in known:
        known[key] = _scan(cycles, replace(recipe, method="q" if method == "q" else "qbar"))
    return known[key]


def _scan(cycles: Cycles, recipe: Recipe) -> Scan:
    if cycles.network.components.sizes[0] == 1:
        return Scan([], None)
    model = EdgeModel(cycles.network)
    scales = SCALES[:1] if recipe.method == "q" else SCALES
    ladders = in_threads(
        lambda scale: _ladder(Component(cycles, 0, scale), model, recipe),
        scales,
        recipe.search.threads,
    )
    candidates: list[Candidate] = []
    for done, ladder in enumerate(ladders, start=1):
        report_progress("Scanning scales", done / len(scales))
        candidates += ladder

    # Of equal partitions, the one found nearest to the paper's settings comes first.
    ranked = sorted(
        candidates, key=lambda c: (-round(c.evidence, 9), abs(np.log(c.resolution)), -c.scale)
    )
    if recipe.method != "q":
        # Edges alone would cut a thick ring into arcs, though the flow circles it for long.
        graph = CommunicationGraph.of(cycles)
        separated = spectrum(graph, threads=recipe.search.threads).separated_counts()[-1:]
        ranked = [c for c in ranked if c.labels.max() + 1 in separated and c.evidence > 0] or ranked
    finalists = [candidate for candidate in ranked[:FINALISTS] if candidate.evidence > 1e-9]
    if not finalists:
        return Scan(candidates, None)
    report_progress("Perturbing the edges")
    perturbed = _perturbed(cycles, recipe.search)
    other_model = EdgeModel(perturbed.network)

    def retry(candidate: Candidate) -> None:
        component = Component(perturbed, 0, candidate.scale)
        again = _propose(component, other_model, recipe, candidate.resolution)
        candidate.stability = float(stays(candidate.labels, again).mean())

    list(in_threads(retry, finalists, recipe.search.threads))
    return Scan(candidates, max(finalists, key=lambda c: round(c.evidence * c.stability, 9)))


def _propose(component: Component, model: EdgeModel, recipe: Recipe, resolution: float) -> Ints:
    search = replace(recipe.search, resolution=resolution, effort=_EFFORT, threads=1)
    return model.settle(component.maximize(recipe.method, search).labels, search)


def _ladder(component: Component, model: EdgeModel, recipe: Recipe) -> list[Candidate]:
    """Double the resolution, from ½ to 8 at least, until three doublings have gained nothing."""
    free = recipe.scanned == "scale and resolution"
    resolution, ladder = 0.5 if free else recipe.search.resolution, []
    while True:
        labels = _propose(component, model, recipe, resolution)
        ladder.append(Candidate(component.scale, resolution, labels, model.evidence(labels)))
        since_best = len(ladder) - 1 - np.argmax([round(c.evidence, 3) for c in ladder])
        if not free or (resolution >= 8 and since_best >= 3) or resolution > len(labels):
            return ladder
        resolution *= 2


def _perturbed(cycles: Cycles, search: Search) -> Cycles:
    rng, weights = np.random.default_rng([search.seed, 1]), cycles.network.weights
    noise = rng.gamma(_NOISE_SHAPE, size=weights.nnz)
    noisy = with_data(weights, weights.data * (noise / noise.max()))
    sampler = NetworkSampler(replace(cycles.network, weights=noisy))
    steps = max(cycles.steps or 0, _FEWEST_STEPS)
    return sampler.sample(steps, int(rng.integers(2**32)), search.threads)
