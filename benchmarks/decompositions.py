"""Peeling and the cycle basis against the walk's own cycles."""

from contextlib import suppress
from functools import partial

import numpy as np
from sklearn.metrics import adjusted_mutual_info_score

from benchmarks.measure import timed
from benchmarks.real_data import FLIGHTS
from cyclemod import InputError, decompose, find_modules, read
from cyclemod._utils.arrays import Sparse
from cyclemod.datasets import barbell, false_module, planted, wheel_switch

ORDERS = 5


def _signed_communication(cycles):
    """I by its formula, which exists even where negative weights leave 𝒫 undefined."""
    holds = Sparse(
        (np.ones(len(cycles.nodes)), cycles.nodes, cycles.starts),
        (len(cycles), len(cycles.network)),
    )
    return (holds.T @ holds.multiply((cycles.weights / cycles.lengths)[:, None])).toarray()


def _in_order(weights, method, seed):
    """Decompose with the nodes shuffled; return I and the labels in the original order."""
    order = np.random.default_rng(seed).permutation(weights.shape[0])
    network, back, labels = read(weights[order][:, order]), np.argsort(order), None
    steps = 10**7 if method == "sample" else None
    seconds, cycles = timed(partial(decompose, network, method=method, steps=steps, threads=1))
    with suppress(InputError):
        labels = find_modules(cycles, "qbar").labels[back]
    return seconds, cycles, _signed_communication(cycles)[back][:, back], labels


def _distance(matrices, other):
    return f"{np.mean([abs(matrix - other).sum() for matrix in matrices]):.3f}"


def rows(_data):
    networks = {
        "Barbell(40, 0.1)": barbell(40, 0.1),
        "Wheel(10, 0.3)": wheel_switch(10, 0.3),
        "False module": false_module(5),
        "Planted, 1,000": planted(1000)[0],
        "Flights": read(FLIGHTS),
    }
    for name, network in networks.items():
        weights = network.components.block(network.components.inside(network.weights), 0)
        try:
            reference = decompose(weights, method="exact")
        except InputError:
            reference = decompose(weights, steps=10**8, seed=1)
        truth, modules = _signed_communication(reference), find_modules(reference, "qbar").labels
        for method in ("sample", "peeling", "basis"):
            seconds, cycles, matrices, labels = zip(
                *(_in_order(weights, method, s) for s in range(ORDERS)), strict=True
            )
            scores = [adjusted_mutual_info_score(modules, own) for own in labels if own is not None]
            yield {
                "network": name,
                "method": method,
                "cycles": f"{len(cycles[0]):,}",
                "residual": f"{max(own.flow_residual for own in cycles):.0e}",
                "distance of I": _distance(matrices, truth),
                "between orders": _distance(matrices[1:], matrices[0]),
                "AMI": f"{np.mean(scores):.2f}" if len(scores) == ORDERS else "refused",
                "seconds": f"{np.median(seconds):.3f}",
            }
