"""What the paper says of loop erasure and entropy production."""

from collections.abc import Iterator

import numpy as np

from cyclemod._utils.arrays import Floats, Ints
from cyclemod.cycles.entropy import entropy_production
from cyclemod.datasets import network_of, wheel_switch
from paper.claims.claim import Claim, close
from paper.convergence import log_slope
from paper.examples import exact, trajectory

_STEPS = 10**5


def _erase(path: Ints, size: int, *, keep_closing_node: bool) -> tuple[Floats, int]:
    """Return the flow of the erased cycles, and how many nodes entered or left the chain."""
    flow, operations = np.zeros((size, size)), 0
    chain: list[int] = []
    place: dict[int, int] = {}
    for node in path.tolist():
        if node in place:
            cycle = chain[place[node] :]
            flow[cycle, np.roll(cycle, -1)] += 1
            del chain[place[node] :]
            for erased in cycle:
                del place[erased]
            operations += len(cycle)
            if not keep_closing_node:
                continue
        place[node] = len(chain)
        chain.append(node)
        operations += 1
    return flow / (len(path) - 1), operations


def loop_erasure() -> Iterator[Claim]:
    network = wheel_switch(10, 0.5)
    path, size = trajectory(network, _STEPS, 0), len(network)
    printed, kept = (
        np.abs(_erase(path, size, keep_closing_node=keep)[0] - network.walk.flow).sum()
        for keep in (False, True)
    )
    yield Claim(
        "The pseudo-code's cycles add up to the flow",
        "yes, cutting η back to η_(p−1)",
        f"flow residual {printed:.3f}; keeping η_p gives {kept:.3f} (10⁵ steps on the wheel)",
        printed < 0.05,
        kept < 0.05,
        "The node that closes a cycle must stay in the chain, for the walk goes on from it.",
    )
    steps = _STEPS // np.array([100, 10, 1])
    work = np.array([_erase(path[: count + 1], size, keep_closing_node=True)[1] for count in steps])
    exponent = log_slope(steps, work)
    yield Claim(
        "Growth of the sampling cost with T",
        "at most quadratic",
        f"exponent {exponent:.2f}; {work[-1] / _STEPS:.2f} chain operations a step",
        close(exponent, 2, 0.1),
        close(exponent, 1, 0.1),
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
