"""What the paper says of loop erasure and entropy production."""

from collections.abc import Iterator

import numpy as np

from cyclemod._utils.arrays import Ints
from cyclemod.cycles.entropy import entropy_production
from cyclemod.datasets import network_of, wheel_switch
from cyclemod.network import Network
from paper.claims.claim import Claim, close
from paper.convergence import log_slope
from paper.examples import exact, trajectory
from paper.processes import erased_steps

#: Few enough steps for plain Python, and a flow residual well above their sampling noise.
_STEPS, _NOISE = 10**5, 0.05
#: A growth exponent that is fitted to three points is no more precise than this.
_EXPONENT_ERROR = 0.1


def _flow_residual(network: Network, path: Ints, *, keep_closing_node: bool) -> float:
    counts = np.zeros(network.weights.shape)
    for times in erased_steps(path, keep_closing_node=keep_closing_node):
        counts[path[times], np.roll(path[times], -1)] += 1
    return float(np.abs(counts / (len(path) - 1) - network.walk.flow).sum())


def _chain_operations(path: Ints) -> int:
    """Every node enters the chain, and those of the cycles leave it again."""
    return len(path) + sum(map(len, erased_steps(path)))


def loop_erasure() -> Iterator[Claim]:
    network = wheel_switch(10, 0.5)
    path = trajectory(network, _STEPS, 0)
    printed = _flow_residual(network, path, keep_closing_node=False)
    kept = _flow_residual(network, path, keep_closing_node=True)
    yield Claim(
        "The pseudo-code's cycles add up to the flow",
        "yes, cutting η back to η_(p−1)",
        f"flow residual {printed:.3f}; keeping η_p gives {kept:.3f} (10⁵ steps on the wheel)",
        printed < _NOISE,
        kept < _NOISE,
        "The node that closes a cycle must stay in the chain, for the walk goes on from it.",
    )
    steps = _STEPS // np.array([100, 10, 1])
    work = np.array([_chain_operations(path[: count + 1]) for count in steps])
    exponent = log_slope(steps, work)
    yield Claim(
        "Growth of the sampling cost with T",
        "at most quadratic",
        f"exponent {exponent:.2f}; {work[-1] / _STEPS:.2f} chain operations a step",
        close(exponent, 2, _EXPONENT_ERROR),
        close(exponent, 1, _EXPONENT_ERROR),
        "The bound is true but loose. With an array of positions, each step adds one node and "
        "removes it once.",
    )


def entropy() -> Iterator[Claim]:
    driven = [(k, (k + shift) % 3, weight) for k in range(3) for shift, weight in ((1, 2), (2, 1))]
    cycles = exact(network_of(driven))
    by_edges = entropy_production(cycles)
    ratio = cycles.weights / cycles.reverse_weights
    as_printed = float((cycles.weights - cycles.reverse_weights) @ np.log(ratio))
    yield Claim(
        "The cycle form of entropy production equals the edge form",
        "yes, with no factor ½",
        f"{as_printed:.6f} against {by_edges:.6f} (a ring of 3, driven 2 : 1)",
        close(as_printed, by_edges),
        close(as_printed / 2, by_edges),
        "A sum over all cycles meets each pair γ, γ⁻ twice, so it needs ½.",
    )
