"""What the paper says of loop erasure and entropy production."""

from collections.abc import Iterator

import numpy as np

from common.arrays import Ints
from cyclemod import Network, entropy_production, simulate
from cyclemod.datasets import network_of, wheel_switch
from paper.claims.claim import Claim, Place, close
from paper.convergence import log_slope
from paper.examples import exact
from paper.processes import erased_steps

#: Few enough steps for plain Python, and a flow residual well above their sampling noise.
_STEPS, _NOISE = 10**5, 0.05
#: A growth exponent that is fitted to three points is no more precise than this.
_EXPONENT_ERROR = 0.1
_LENGTHS = np.array([200, 600, 2000])


def _flow_residual(network: Network, path: Ints, *, keep_closing_node: bool) -> float:
    counts = np.zeros(network.weights.shape)
    for times in erased_steps(path, keep_closing_node=keep_closing_node):
        counts[path[times], np.roll(path[times], -1)] += 1
    return float(np.abs(counts / (len(path) - 1) - network.walk.flow).sum())


def _comparisons(path: Ints) -> int:
    """Erase loops with a chain that is searched at each step, and count the nodes looked at."""
    chain: list[int] = []
    count = 0
    for node in path.tolist():
        if node in chain:
            del chain[chain.index(node) + 1 :]
            count += len(chain)
        else:
            count += len(chain)
            chain.append(node)
    return count


def _growth(path: Ints) -> float:
    return log_slope(_LENGTHS, np.array([_comparisons(path[:steps]) for steps in _LENGTHS]))


def loop_erasure() -> Iterator[Claim]:
    network = wheel_switch(10, 0.5)
    path = simulate(network, _STEPS, 0)
    printed = _flow_residual(network, path, keep_closing_node=False)
    kept = _flow_residual(network, path, keep_closing_node=True)
    yield Claim(
        Place("3.2", "the boxed algorithm"),
        "The pseudo-code's cycles add up to the flow",
        "yes, cutting η back to η_(p−1)",
        f"flow residual {printed:.3f}; keeping η_p gives {kept:.3f} (10⁵ steps on the wheel)",
        printed < _NOISE,
        cause="The node that closes a cycle must stay in the chain, for the walk goes on from it.",
        correction_holds=kept < _NOISE,
    )


def cost() -> Iterator[Claim]:
    longest = _LENGTHS[-1]
    on_wheel = _growth(simulate(wheel_switch(10, 0.5), longest, 0))
    worst = _growth(np.arange(longest))
    yield Claim(
        Place("3.2"),
        "Growth of the sampling cost with T",
        "at most quadratic",
        f"searching the chain has exponent {worst:.1f} on a path that never returns, and "
        f"{on_wheel:.1f} on the wheel",
        bool(np.max([worst, on_wheel]) <= 2 + _EXPONENT_ERROR),
    )


def entropy() -> Iterator[Claim]:
    driven = [(k, (k + shift) % 3, weight) for k in range(3) for shift, weight in ((1, 2), (2, 1))]
    cycles = exact(network_of(driven))
    by_edges = entropy_production(cycles, "edges")
    ratio = cycles.weights / cycles.reverse_weights
    as_printed = float((cycles.weights - cycles.reverse_weights) @ np.log(ratio))
    yield Claim(
        Place("2.4", "Remark 2"),
        "The cycle form of entropy production equals the edge form",
        "yes, with no factor ½",
        f"{as_printed:.6f} against {by_edges:.6f} (a ring of 3, driven 2 : 1)",
        close(as_printed, by_edges),
        cause="A sum over all cycles meets each pair γ, γ⁻ twice, so it needs ½.",
        correction_holds=close(as_printed / 2, by_edges),
    )
