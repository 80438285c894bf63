"""Stiff networks, against their closed forms."""

import numpy as np

from benchmarks.measure import row
from cyclemod import CommunicationGraph, decompose, find_modules, spectrum
from cyclemod.datasets import barbell, ring_chain

STEPS, EPSILON, SEEDS = 10**6, 1e-8, range(10)


def _errors(network, seed):
    exact, sample = decompose(network, method="exact"), decompose(network, steps=STEPS, seed=seed)
    truth, found = (
        {
            tuple(nodes): w
            for nodes, w in zip(*(c.to_frame()[k] for k in ("nodes", "weight")), strict=True)
        }
        for c in (exact, sample)
    )
    errors = {cycle: abs(found.get(cycle, 0) / weight - 1) for cycle, weight in truth.items()}
    gaps = [1 - spectrum(CommunicationGraph.of(cycles)).values[1] for cycles in (exact, sample)]
    rings = {frozenset(cycle) for cycle in truth if len(cycle) > 2}
    # Every node sends what it receives, so π follows the row sums.
    pi = network.weights.sum(axis=1) / network.weights.sum()
    return (
        max(error for cycle, error in errors.items() if len(cycle) > 2),
        max(error for cycle, error in errors.items() if len(cycle) == 2),
        abs(gaps[1] / gaps[0] - 1),
        abs(network.walk.pi / pi - 1).max(),
        any(
            set(map(frozenset, find_modules(sample, m).communities())) != rings
            for m in ("cmsm", "qbar")
        ),
    )


def rows(_data):
    networks = {
        "Barbell(40, 10⁻⁸)": barbell(40, EPSILON),
        "Chain of 20": ring_chain(range(10, 50, 2), EPSILON),
    }
    for name, network in networks.items():
        ring, bridge, gap, pi, wrong = np.array([_errors(network, seed) for seed in SEEDS]).T
        yield row(f"{name}: worst error of a ring's weight", ring.max(), most=0.01)
        yield row(f"{name}: worst error of a bridge's weight", bridge.max(), most=0.1)
        yield row(f"{name}: worst error of 1 − λ₂", gap.max(), most=0.1)
        yield row(f"{name}: worst error of π", pi.max(), most=1e-8)
        yield row(f"{name}: seeds with wrong modules, of {len(SEEDS)}", wrong.sum(), most=0)
