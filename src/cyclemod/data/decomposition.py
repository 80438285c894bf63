"""From a network to its cycles, by the decomposition that the options name."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import report_progress, warn
from cyclemod._utils.threads import in_threads
from cyclemod.cycles.basis import basis_weights
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.erasure import follow_one_trajectory
from cyclemod.cycles.exact import exact_weights
from cyclemod.cycles.network import Network
from cyclemod.cycles.open_cycles import OpenCycles, capped, split
from cyclemod.cycles.open_flow import with_outside, without_flow
from cyclemod.cycles.peeling import peeled_weights
from cyclemod.cycles.sampling.component_sampler import BATCHES
from cyclemod.cycles.sampling.network_sampler import NetworkSampler, solve_components
from cyclemod.errors import InputError
from cyclemod.options import SamplingOptions
from cyclemod.search.maximize import Objective, Search, maximize_factored

_SOLVERS = {"exact": exact_weights, "peeling": peeled_weights, "basis": basis_weights}

#: Turns the cycles that were found into those that are returned.
Finish = Callable[[Cycles], Cycles]

#: The partition is stable if each half of the walkers loses at most this much Q̄ by taking the
#: partition that the other half found. That search gets a share of the usual rounds.
_STABLE_QBAR, _STABLE_EFFORT = 0.002, 0.25
#: The default budget, which finds planted groups, if not the weights of single cycles.
_BUDGET_PER_NODE, _LEAST_BUDGET = 100, 10**7
#: Sampling afresh costs, so aim past the steps that should do, and grow by at least this factor.
_MARGIN, _LEAST_GROWTH = 1.2, 3.0
#: A sample whose residual is expected at this many tolerances is not even checked.
_HOPELESS = 3


def cycles_of(network: Network, options: SamplingOptions) -> Cycles:
    """Decompose the steady flow of the walk, or with `open` the weights as they are."""
    if not options.open:
        return _decomposed(without_flow(network), options, lambda cycles: cycles)
    if options.method == "basis":
        raise InputError("--open does not apply to a basis, whose cycles may run against the edges")
    joined = with_outside(network)
    if options.method == "trajectory" and len(joined.components) > 1:
        raise InputError(
            "--open must cover every edge, and one trajectory cannot reach a part of the network "
            "that is balanced and apart from the rest; choose another --decomposition"
        )
    return _decomposed(joined, options, lambda whole: split(network, capped(whole)))


def _decomposed(network: Network, options: SamplingOptions, finish: Finish) -> Cycles:
    method, steps, seed = options.method, options.steps, options.seed
    if method in _SOLVERS:
        return finish(solve_components(network, _SOLVERS[method], method))  # type: ignore[arg-type]
    nodes = int(network.walk.components.sizes[0])
    budget = options.max_steps or max(_LEAST_BUDGET, _BUDGET_PER_NODE * nodes)
    if method == "trajectory":
        return finish(follow_one_trajectory(network, steps or budget, seed))
    if steps:
        return finish(NetworkSampler(network).sample(steps, seed, options.threads))
    return _sample_until_settled(NetworkSampler(network), budget, options, finish)


def decompose_like(cycles: Cycles, network: Network, seed: int) -> Cycles:
    """Decompose another network as these cycles were, on one thread."""
    if isinstance(cycles, OpenCycles):
        return split(network, capped(decompose_like(cycles.whole, with_outside(network), seed)))
    steps = cycles.steps or limits.FEWEST_STEPS
    try:
        if cycles.source in _SOLVERS:
            return solve_components(network, _SOLVERS[cycles.source], cycles.source)
        if cycles.source == "trajectory" or cycles.is_observed:
            return follow_one_trajectory(network, steps, seed)
    except InputError:
        warn("the cycles were too many to list, or one walk closed none, so they were sampled.")
    return NetworkSampler(network).sample(steps, seed, 1)


def _sample_until_settled(
    sampler: NetworkSampler, budget: int, options: SamplingOptions, finish: Finish
) -> Cycles:
    """Sample afresh with ever more steps, so that `steps` alone reproduces the result."""
    flow, tolerance, threads = sampler.network.walk.block(0), options.tolerance, options.threads
    # Were edge counts independent, the residual would be this over the root of the steps.
    residual_at_one_step = np.sqrt(2 / np.pi * flow.data).sum()
    wanted = max((residual_at_one_step / tolerance) ** 2 * _MARGIN, limits.FEWEST_STEPS)
    while True:
        steps = int(min(float(f"{wanted:.1e}"), budget))
        # The reason is set at once, since a copy would lose what the checks have computed.
        cycles = replace(
            finish(sampler.sample(steps, options.seed, threads)), stopped_by="tolerance"
        )
        hopeless = steps == budget and residual_at_one_step > _HOPELESS * tolerance * np.sqrt(steps)
        if not hopeless and cycles.flow_residual <= tolerance and _is_stable(cycles, threads):
            return cycles
        if steps == budget:
            return replace(cycles, stopped_by="budget")
        wanted = steps * max(_LEAST_GROWTH, _MARGIN * (cycles.flow_residual / tolerance) ** 2)


def _is_stable(cycles: Cycles, threads: int | None) -> bool:
    """Compare by Q̄ and not by labels, since a symmetric graph has many optima."""
    if not cycles.closes_in_largest:  # All passes one way, so there is no partition.
        return True
    report_progress("Checking the partition")
    graph, odd = CommunicationGraph.of(cycles), np.arange(BATCHES) % 2

    def searched(shares: Floats) -> tuple[Objective, Ints]:
        resampled = graph.resampled(shares)
        half = Objective(resampled.factored.without_zeros(), resampled.pi, resampled.neighbours)
        return half, maximize_factored(half, Search(effort=_STABLE_EFFORT))

    halves, found = zip(*in_threads(searched, (1.0 * odd, 1.0 - odd), threads), strict=True)
    values = np.array([[half.value(labels, 1.0) for labels in found] for half in halves])
    return bool((np.trace(values) - np.trace(values[::-1])) / 2 <= _STABLE_QBAR)
