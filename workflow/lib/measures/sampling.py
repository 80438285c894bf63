"""How near the cycles of a network come to the truth."""

import math
from functools import lru_cache

import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

from common.arrays import Floats
from common.communication import communication_matrix
from common.settings import Settings
from cyclemod import (
    CommunicationGraph,
    Cycles,
    InputError,
    Network,
    decompose,
    find_cycles,
    read,
    score,
    spectrum,
)
from measures.trial import Trial
from studies.partitions import modules_of
from studies.runs import sampling_of

#: Standard errors on either side of a 95% interval.
_WIDTH = 1.96
#: The sample that stands in for exact weights, where the cycles are too many to list.
_REFERENCE_STEPS = 3 * 10**7
#: Edges with a smaller share of the flow are walked too seldom to be rebuilt.
_LIGHTEST = 1e-4


@lru_cache(1)
def _exact(network: Network) -> Cycles:
    return decompose(network, method="exact")


def exact(trial: Trial) -> Settings:
    """Hold the sample against exact weights: its errors, and whether its intervals cover them."""
    sample, truth, found = trial.cycles, _exact(trial.network), trial.modules
    modes, true_modes = (spectrum(CommunicationGraph.of(own)) for own in (sample, truth))
    misses, gap_miss = (
        sample.weights - truth.weights_of(sample),
        modes.values[1] - true_modes.values[1],
    )
    has_error = np.isfinite(sample.stderr)
    qbar_miss = found.qbar - score(truth, found.communities()).qbar
    return {
        "weight_error": np.abs(sample.weights_of(truth) / truth.weights - 1).max(),
        "gap_error": abs(gap_miss) / (1 - true_modes.values[1]),
        "covers_weight": np.mean((abs(misses) <= _WIDTH * sample.stderr)[has_error]),
        "covers_eigenvalue": abs(gap_miss) <= _WIDTH * modes.stderr[1],
        "covers_qbar": abs(qbar_miss) <= _WIDTH * found.qbar_stderr,
    }


@lru_cache(1)
def _reference(network: Network) -> tuple[Cycles, Floats]:
    try:
        cycles = _exact(network)
    except InputError:
        cycles = decompose(network, steps=_REFERENCE_STEPS, seed=2**31, threads=1)
    return cycles, communication_matrix(cycles)


def decomposition(trial: Trial) -> Settings:
    """Decompose again with the nodes in a random order, and compare I and the modules."""
    network, (reference, true_links) = trial.network, _reference(trial.network)
    order = np.random.default_rng(trial.run.seed).permutation(len(network))
    steps = trial.run.steps if math.isfinite(trial.run.steps) else None
    options: Settings = sampling_of(trial.sweep, steps) | {"seed": trial.run.seed, "threads": 1}
    cycles, back = find_cycles(read(network.weights[order][:, order]), **options), np.argsort(order)
    links = communication_matrix(cycles)[np.ix_(back, back)]
    labels, true_labels = (modules_of(own, trial.options).labels for own in (cycles, reference))
    return {
        "cycles": len(cycles),
        "residual": cycles.flow_residual,
        "distance": np.abs(links - true_links).sum(),
        "distance_of_orders": np.abs(links - communication_matrix(trial.cycles)).sum(),
        "same_modules": adjusted_mutual_info_score(true_labels, labels[back]),
    }


def flow(trial: Trial) -> Settings:
    """Add the cycles up, and give the mean relative error on the largest component's edges."""
    network, inside = trial.network, trial.network.largest_component()
    places = [network.index[node] for node in inside.nodes]
    true = network.walk.flow[places][:, places].tocoo()
    rebuilt = trial.cycles.as_walked().network.weights[places][:, places][true.row, true.col]
    return {"flow_error": np.abs(rebuilt / true.data - 1)[true.data > _LIGHTEST].mean()}
