"""What the paper says of the wheel switch's modules."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from common.arrays import Floats
from cyclemod import CommunicationGraph, Modules, Network, score, spectrum
from paper.answers import SWITCHES, answer, built_groups, run, switches
from paper.claims.claim import ROUNDING, Claim, Place, checked, close, figures
from paper.examples import transition_matrix
from paper.wheel import weight_of_length, wheel_cycles

_GRAPH, _CORES, RINGS, AROUND_SWITCHES, _CUT = (
    Place("4.2", figure=f"7{panel}") for panel in ("", *"abcd")
)
#: For n = 10: w(β), w(ring), w(long), λ₂, λ₃ and Q̄ of the rings, computed independently.
_CHECKED = {
    0.3: [0.01189, 0.03628, 0.00640, 0.748, 0.195, 0.3628],
    0.5: [0.02679, 0.02679, 0.00893, 0.600, 0.375, 0.2679],
    0.7: [0.05129, 0.01681, 0.00905, 0.595, 0.468, 0.1681],
}
#: Room for affiliations from a linear solve, and around the paper's "about 0.2".
_SOLVE_ERROR, _ABOUT = 1e-9, 0.01


def exact_values() -> Iterator[Claim]:
    lengths = np.sort(wheel_cycles(10, 0.5).lengths)
    yield checked(
        _GRAPH, "Wheel(10): lengths of its cycles", [4, 4, 10, 10, 14, 14], lengths, decimals=0
    )
    for p, stated in _CHECKED.items():
        cycles = wheel_cycles(10, p)
        weights = [weight_of_length(cycles, length) for length in (4, 10, 14)]
        values = spectrum(CommunicationGraph.of(cycles)).values[1:3]
        measured = [*weights, *values, score(cycles, built_groups(cycles.network)).qbar]
        claim = f"Wheel(10, {p}): w(β), w(ring), w(long), λ₂, λ₃, Q̄ of the rings"
        yield checked(_GRAPH, claim, stated, measured, decimals=[5, 5, 5, 3, 3, 4])
    halves = {n: wheel_cycles(n, 0.5) for n in (10, 20, 40)}
    ratios = [
        weight_of_length(cycles, 4) / weight_of_length(cycles, n) for n, cycles in halves.items()
    ]
    claim = "Wheel: w(β) / w(ring) at p = ½, for n = 10, 20, 40"
    yield checked(_GRAPH, claim, [1, 1, 1], ratios, decimals=12)


def ring_of_each(modules: Modules) -> list[str]:
    """Return for each module the rings, o or i, on which its nodes outside the switches lie."""
    network = modules.network
    rest = np.delete(np.arange(len(network)), np.ravel(switches(network)))
    members = (rest[modules.labels[rest] == module] for module in range(modules.count))
    return sorted("".join(sorted({name[0] for name in network.nodes[each]})) for each in members)


def partitions() -> Iterator[Claim]:
    cycles = wheel_cycles(10, 0.7)
    cmsm = run(cycles, "CMSM")
    nodes = cmsm.to_frame()
    cores = np.flatnonzero(nodes["role"] == "core")
    rest = nodes.query("role == 'transition'")["affiliation"]
    yield Claim(
        _CORES,
        "Wheel(10, 0.7): CMSM",
        "β_1 and β_2 are the cores; the other 12 nodes have affiliation 0.5",
        f"{answer(cmsm)}; {len(rest)} other nodes, with {figures([rest.min(), rest.max()])} as "
        "extremes",
        answer(cmsm) == SWITCHES
        and close(cores, np.sort(switches(cycles.network), axis=None))
        and close(rest, 0.5, _SOLVE_ERROR),
    )
    shares = cmsm.affiliations().pivot(index="node", columns="module", values="affiliation")
    fuzzy = score(cycles, shares.fillna(0)).qbar
    holds = close(fuzzy, 0.2, _ABOUT)
    yield Claim(_CORES, "Wheel(10, 0.7): fuzzy Q̄ of CMSM", "about 0.2", f"{fuzzy:.4f}", holds)

    two = run(cycles, "Q̄-max, m = 2")
    keeps_rings = ring_of_each(two) == ["i", "o"]
    yield Claim(
        AROUND_SWITCHES,
        "Wheel(10, 0.7): Q̄-max held to two modules",
        "modules around β_1 and β_2 that keep as much of each ring whole as they can",
        f"{answer(two)}, {'each' if keeps_rings else 'not'} with the rest of one ring",
        answer(two) == SWITCHES and keeps_rings,
    )
    free = run(cycles, "Q̄-max")
    yield Claim(
        AROUND_SWITCHES,
        "Wheel(10, 0.7): number of modules by Q̄-max",
        "2",
        f"{free.count}, with Q̄ = {free.qbar:.4f} against {two.qbar:.4f} for two",
        free.count == 2,
        cause="On our reconstruction of the wiring, the paths between the switches gain as "
        "modules of their own.",
        cause_holds=free.count > 2 and free.qbar > two.qbar,
    )


def committors() -> Iterator[Claim]:
    """Solve for the chance to reach β_1 before β_2, with either walk."""
    cycles = wheel_cycles(10, 0.7)
    network, (first, second) = cycles.network, switches(cycles.network)
    rest = np.delete(np.arange(len(network)), [*first, *second])
    original = transition_matrix(network)
    printed, meant = (
        np.linalg.solve(
            np.eye(len(rest)) - steps[np.ix_(rest, rest)],
            steps[np.ix_(rest, np.array(first))].sum(axis=1),
        )
        for steps in (original, CommunicationGraph.of(cycles).node_walk().toarray())
    )
    yield Claim(
        Place("3.1", "equation 15", "7a"),
        "Wheel(10, 0.7): the committors, solved with P, give the affiliations",
        "0.5 outside the cores",
        f"with P from {figures([printed.min(), printed.max()]).replace(',', ' to')}; with 𝒫 from "
        f"{figures([meant.min(), meant.max()]).replace(',', ' to')}",
        close(printed, 0.5, _SOLVE_ERROR),
        cause="The equation needs 𝒫, the walk on the communication graph, in place of P.",
        correction_holds=close(meant, 0.5, _SOLVE_ERROR),
    )


def _subsets(size: int) -> Floats:
    return (np.arange(2**size)[:, None] >> np.arange(size) & 1).astype(float)


def _best_bisections(links: Floats) -> tuple[float, Floats]:
    """Try every split in two; return the best score, and a row of 0 and 1 for each optimum."""
    pi, half = links.sum(axis=1), len(links) // 2
    gain = (links + links.T) / 2 - np.outer(pi, pi)
    # A side joins a subset of the first nodes to one of the others. It never holds the last node,
    # so that each split comes once.
    first = np.pad(_subsets(half), ((0, 0), (0, len(links) - half)))
    second = np.pad(_subsets(len(links) - half - 1), ((0, 0), (half, 1)))
    in_first, in_second = ((side @ gain * side).sum(axis=1) for side in (first, second))
    values = 2 * (in_first[:, None] + 2 * first @ gain @ second.T + in_second)
    rows, columns = np.nonzero(values > values.max() - ROUNDING)
    return values.max(), first[rows] + second[columns]


def bisections() -> Iterator[Claim]:
    cycles = wheel_cycles(10, 0.7)
    best, optima = _best_bisections(CommunicationGraph.of(cycles).matrix().toarray())
    claim = "Wheel(10, 0.7): best Q̄ of all bisections, and how many reach it"
    yield checked(AROUND_SWITCHES, claim, [0.2657, 2], [best, len(optima)], decimals=4)

    best, optima = _best_bisections(cycles.network.walk.flow.toarray())
    claim = "Wheel(10, 0.7): best Q of all bisections, and how many reach it"
    yield checked(_CUT, claim, [0.3966, 44], [best, len(optima)], decimals=4)
    betas = switches(cycles.network)
    whole = np.all([np.ptp(optima[:, beta], axis=1) == 0 for beta in betas], axis=0)
    even = optima.sum(axis=1) == 10
    yield Claim(
        _CUT,
        "Wheel(10, 0.7): Q-max held to two modules is degenerate",
        "many even cuts that leave β_1 and β_2 whole",
        f"{len(optima)} optima, of which {np.count_nonzero(whole & even)} are such cuts",
        len(optima) > 2 and bool((whole & even).all()),
    )
    scores = [score(cycles, sides).q for sides in _even_cuts(cycles.network)]
    reached = np.count_nonzero(np.isclose(scores, best, rtol=0, atol=_SOLVE_ERROR))
    yield Claim(
        _CUT,
        "Wheel(10, 0.7): every even cut that leaves β_1 and β_2 whole is such an optimum",
        "yes",
        f"{reached} of the {len(scores)} that take one arc of each ring",
        bool(reached == len(scores)),
    )


def _even_cuts(network: Network) -> Iterator[list[set[str]]]:
    """Yield the halves that have one arc of each ring, and cut neither short cycle."""
    n, betas = len(network) // 2, [set(network.nodes[beta]) for beta in switches(network)]
    for length, outer, inner in product(range(1, n), range(n), range(n)):
        side = {f"o{(outer + k) % n}" for k in range(length)}
        side |= {f"i{(inner + k) % n}" for k in range(n - length)}
        if "o0" in side and all(beta <= side or not beta & side for beta in betas):
            yield [side, set(network.nodes) - side]
