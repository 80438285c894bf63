"""What the paper says of the wheel switch and of the false module."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Floats
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.communication.spectrum import spectrum
from cyclemod.cycles.cycles import Cycles
from cyclemod.modules.partition import score
from cyclemod.modules.scores import fuzzy_qbar
from paper.answers import GROUPS, SWITCHES, answer, built_groups, run, switches
from paper.claims.claim import ROUNDING, Claim, checked, close, figures
from paper.wheel import EIGENVALUES, weight_of_length, wheel_cycles

#: For n = 10: w(β), w(ring), w(long), λ₂, λ₃ and Q̄ of the rings, computed independently.
_CHECKED = {
    0.3: [0.01189, 0.03628, 0.00640, 0.748, 0.195, 0.3628],
    0.5: [0.02679, 0.02679, 0.00893, 0.600, 0.375, 0.2679],
    0.7: [0.05129, 0.01681, 0.00905, 0.595, 0.468, 0.1681],
}
#: Room for a switch point that is bisected near a tie, and for affiliations from a linear solve.
_SWITCH_ERROR, _SOLVE_ERROR = 1e-3, 1e-9
#: How far a value may lie from the paper's "about 0.2", and from its two decimals of 0.63.
_ABOUT, _TWO_DECIMALS = 0.01, 0.005


def exact_values() -> Iterator[Claim]:
    lengths = np.sort(wheel_cycles(10, 0.5).lengths)
    yield checked("Wheel(10): lengths of its cycles", [4, 4, 10, 10, 14, 14], lengths, decimals=0)
    for p, stated in _CHECKED.items():
        cycles = wheel_cycles(10, p)
        weights = [weight_of_length(cycles, length) for length in (4, 10, 14)]
        values = spectrum(CommunicationGraph.of(cycles)).values[1:3]
        measured = [*weights, *values, score(cycles, built_groups(cycles.network)).qbar]
        claim = f"Wheel(10, {p}): w(β), w(ring), w(long), λ₂, λ₃, Q̄ of the rings"
        yield checked(claim, stated, measured, decimals=[5, 5, 5, 3, 3, 4])
    halves = {n: wheel_cycles(n, 0.5) for n in (10, 20, 40)}
    ratios = [
        weight_of_length(cycles, 4) / weight_of_length(cycles, n) for n, cycles in halves.items()
    ]
    claim = "Wheel: w(β) / w(ring) at p = ½, for n = 10, 20, 40"
    yield checked(claim, [1, 1, 1], ratios, decimals=12)


def _best_bisections(links: Floats) -> tuple[float, Floats]:
    """Try every split in two; return the best score, and a row of 0 and 1 for each optimum."""
    size, pi = len(links), links.sum(axis=1)
    sides = (np.arange(2 ** (size - 1))[:, None] >> np.arange(size) & 1).astype(float)
    values = 2 * ((sides @ (links - np.outer(pi, pi))) * sides).sum(axis=1)
    return values.max(), sides[values > values.max() - ROUNDING]


def partitions(switch_points: pd.DataFrame) -> Iterator[Claim]:
    point = switch_points.query("n == 10").set_index("criterion")["p"]
    cycles = wheel_cycles(10, 0.7)
    graph, betas = CommunicationGraph.of(cycles), switches(cycles.network)
    yield Claim(
        "Wheel(10): CMSM gives the rings up to p",
        "0.5",
        figures(point["CMSM"]),
        close(point["CMSM"], 0.5, _SWITCH_ERROR),
    )

    cmsm = run(cycles, "CMSM")
    rest = cmsm.to_frame().query("role == 'transition'")["affiliation"]
    yield Claim(
        "Wheel(10, 0.7): CMSM",
        "β_1 and β_2 are the cores; the other 12 nodes have affiliation 0.5",
        f"{answer(cmsm)}; {len(rest)} other nodes, with {figures([rest.min(), rest.max()])} as "
        "extremes",
        answer(cmsm) == SWITCHES and len(rest) == 12 and close(rest, 0.5, _SOLVE_ERROR),
    )
    fuzzy = fuzzy_qbar(graph, cmsm.fuzzy)
    yield Claim(
        "Wheel(10, 0.7): fuzzy Q̄ of CMSM", "about 0.2", f"{fuzzy:.4f}", close(fuzzy, 0.2, _ABOUT)
    )

    two = run(cycles, "Q̄-max, m = 2")
    yield Claim(
        "Wheel(10, 0.7): Q̄-max held to two modules",
        "modules around β_1 and β_2",
        answer(two),
        answer(two) == SWITCHES,
    )
    free = run(cycles, "Q̄-max")
    yield Claim(
        "Wheel(10, 0.7): number of modules by Q̄-max",
        "2",
        f"{free.count}, with Q̄ = {free.qbar:.4f} against {two.qbar:.4f} for two",
        free.count == 2,
        why="On our reconstruction of the wiring, the paths between the switches gain as modules "
        "of their own.",
    )
    yield Claim(
        "Wheel(10): Q̄-max leaves the rings at p",
        "0.63",
        f"{point['Q̄-max, m = 2']:.3f} held to two modules; {point['Q̄-max']:.3f} free; λ₂ and "
        f"λ₃ cross at {point[EIGENVALUES]:.3f}",
        close(point["Q̄-max, m = 2"], 0.63, _TWO_DECIMALS),
        why="The paper's value is where the eigenvalues cross, so a spectral bisection would "
        "give it. The true optimum changes earlier. Our wiring is a reconstruction from the "
        "paper's text.",
    )
    chains = run(cycles, "Q-max")
    sizes = chains.summary()["size"]
    yield Claim(
        "Wheel(10, 0.7): Q-max",
        "many short chains",
        f"{chains.count} modules of at most {sizes.max()} nodes",
        chains.count > 2,
    )

    for name, links, stated in (
        ("Q̄", graph.factored.dense, [0.2657, 2]),
        ("Q", cycles.network.walk.flow.toarray(), [0.3966, 44]),
    ):
        best, optima = _best_bisections(links)
        claim = f"Wheel(10, 0.7): best {name} of all bisections, and how many reach it"
        yield checked(claim, stated, [best, len(optima)], decimals=4)
    # The optima that are left are those of Q.
    whole = np.all([optima[:, beta].sum(axis=1) % 4 == 0 for beta in betas], axis=0)
    even = optima.sum(axis=1) == 10
    yield Claim(
        "Wheel(10, 0.7): Q-max held to two modules is degenerate",
        "many even cuts that leave β_1 and β_2 whole",
        f"{len(optima)} optima, of which {np.count_nonzero(whole & even)} are such cuts",
        len(optima) > 2 and bool((whole & even).all()),
    )


def false_module(cycles: Cycles) -> Iterator[Claim]:
    one_way = built_groups(cycles.network).to_numpy() == 2
    for variant, stated in (("Q-max", True), ("CMSM", False), ("Q̄-max", False)):
        found = run(cycles, variant)
        reported = answer(found) == GROUPS
        share = f", with return share {found.return_share[found.labels[one_way][0]]:g}" * reported
        yield Claim(
            f"False module: {variant} reports the one-way group as a module",
            "yes" if stated else "no",
            f"{'yes' if reported else 'no'}{share}; {found.count} modules",
            reported == stated,
            why="The paper gives no wiring. On ours the group's nodes share the long cycles "
            "through it, which is enough for Q̄. Its return share exposes it.",
        )
