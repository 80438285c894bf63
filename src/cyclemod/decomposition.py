"""`decompose`: from a network or a sequence to its cycles."""

from contextlib import suppress
from dataclasses import replace
from typing import Any, Literal, get_args

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.messages import report_progress
from cyclemod._utils.process import contained
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.basis import basis_weights
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.erasure import erase_loops, follow_one_trajectory
from cyclemod.cycles.exact import exact_weights
from cyclemod.cycles.peeling import peeled_weights
from cyclemod.cycles.sampling.component_sampler import BATCHES
from cyclemod.cycles.sampling.network_sampler import NetworkSampler, solve_components
from cyclemod.errors import InputError, check_choice, check_integer, check_positive
from cyclemod.modules.optimize.maximize import Objective, Search, maximize_factored
from cyclemod.network import Network
from cyclemod.readers.networks import read
from cyclemod.series.trajectories import Trajectories

Decomposition = Literal["sample", "trajectory", "exact", "peeling", "basis"]
_SOLVERS = {"exact": exact_weights, "peeling": peeled_weights, "basis": basis_weights}

TOLERANCE = 0.05
#: The partition is stable if each half of the walkers loses at most this much Q̄ by taking the
#: partition that the other half found.
STABLE_QBAR = 0.002
FIRST_STEPS = 10**6


@contained()
def decompose(
    data: Any,
    *,
    method: Decomposition = "sample",
    steps: int | None = None,
    tolerance: float = TOLERANCE,
    max_steps: int | None = None,
    seed: int = 0,
    threads: int | None = None,
) -> Cycles:
    """Split the flow of a random walk into weighted cycles.

    Parameters
    ----------
    data
        A `Network`, anything that `read` takes, or `Trajectories`. The cycles of trajectories
        come from the data itself, unless another method is asked for.
    method
        "sample" runs many walkers, "trajectory" the paper's single one, and "exact" evaluates
        the determinant formula on a small graph. "peeling" and "basis" split the same flow into
        other cycles, which depend on the order of the nodes.
    steps
        Fixes the number of steps. By default sampling goes on until the flow residual is under
        `tolerance` and the partition is stable, or until `max_steps`.
    max_steps
        By default 100 for each node, and at least 10⁷.
    threads
        By default all cores. The result does not depend on it.

    Examples
    --------
    >>> cycles = decompose([("a", "b"), ("b", "a"), ("b", "c"), ("c", "a")], method="exact")
    >>> cycles.to_frame()[["weight", "nodes"]]
       weight      nodes
    0     0.2     [a, b]
    1     0.2  [a, b, c]
    """
    check_sampling(method, steps, tolerance, max_steps, seed)
    if isinstance(data, Trajectories) and method == "sample":
        if steps is not None:
            raise InputError("a sequence sets its own number of steps; leave out steps")
        return erase_loops(data)
    network = data.network if isinstance(data, Trajectories) else read(data)
    if method in _SOLVERS:
        return solve_components(network, _SOLVERS[method], method)
    budget = int(max_steps or default_budget(network))
    if method == "trajectory":
        return follow_one_trajectory(network, int(steps or budget), seed)
    sampler, threads = NetworkSampler(network), threads
    if steps is not None:
        return sampler.sample(int(steps), seed, threads)
    return _sample_until_settled(sampler, tolerance, budget, seed, threads)


def decompose_like(cycles: Cycles, network: Network, seed: int) -> Cycles:
    """Decompose another network as these cycles were, on one thread."""
    if cycles.source in _SOLVERS:
        with suppress(InputError):  # A rewired network may have too many cycles to list.
            return solve_components(network, _SOLVERS[cycles.source], cycles.source)
    steps = cycles.steps or FIRST_STEPS
    if cycles.source in ("trajectory", "sequence"):
        with suppress(InputError):  # So short a walk may close no cycle.
            return follow_one_trajectory(network, steps, seed)
    return NetworkSampler(network).sample(steps, seed, 1)


def check_sampling(
    method: str, steps: int | None, tolerance: float, max_steps: int | None, seed: int
) -> None:
    """Refuse options that no network could satisfy."""
    check_choice("the decomposition", method, get_args(Decomposition))
    if steps is not None and method not in ("sample", "trajectory"):
        raise InputError(f"the {method} decomposition takes no steps")
    for count in (steps, max_steps):
        if count is not None:
            check_integer("the number of steps", count, 1)
            limits.check("steps", count, limits.STEPS)
    check_integer("seed", seed, 0)
    check_positive("tolerance", tolerance)


def default_budget(network: Network) -> int:
    return max(10**7, 100 * int(network.walk.components.sizes[0]))


def _sample_until_settled(
    sampler: NetworkSampler, tolerance: float, budget: int, seed: int, threads: int | None
) -> Cycles:
    """Sample afresh with ever more steps, so that `steps` alone reproduces the result."""
    flow = sampler.network.walk.block(0)
    # Were edge counts independent, the residual would be this over the root of the steps.
    residual_at_one_step = np.sqrt(2 / np.pi * flow.data).sum()
    wanted = max((residual_at_one_step / tolerance) ** 2 * 1.2, FIRST_STEPS)
    while True:
        steps = budget if wanted > 0.7 * budget else int(float(f"{wanted:.1e}"))
        cycles = sampler.sample(steps, seed, threads)
        hopeless = steps == budget and residual_at_one_step > 3 * tolerance * np.sqrt(steps)
        if not hopeless and cycles.flow_residual <= tolerance and _is_stable(cycles, threads):
            return replace(cycles, stopped_by="tolerance")
        if steps == budget:
            return replace(cycles, stopped_by="budget")
        wanted = steps * max(3.0, 1.2 * (cycles.flow_residual / tolerance) ** 2)


def _is_stable(cycles: Cycles, threads: int | None) -> bool:
    """Compare by Q̄ and not by labels, since a symmetric graph has many optima."""
    report_progress("Checking the partition")
    graph, odd = CommunicationGraph.of(cycles), np.arange(BATCHES) % 2
    halves = [Objective.of(graph.resampled(shares)) for shares in (1.0 * odd, 1.0 - odd)]
    found = [maximize_factored(half, Search(threads=threads, effort=0.5)) for half in halves]
    values = np.array([[half.value(labels, 1.0) for labels in found] for half in halves])
    return bool((np.trace(values) - np.trace(values[::-1])) / 2 <= STABLE_QBAR)
