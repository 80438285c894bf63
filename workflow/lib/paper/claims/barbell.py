"""What the paper says of the barbell."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
from scipy.sparse import diags_array
from scipy.sparse.linalg import spsolve

from common.arrays import Floats, Mask, Sparse
from cyclemod import CommunicationGraph, score, spectrum
from cyclemod.datasets import barbell
from paper.answers import CHAINS, GROUPS, answer, built_groups, run
from paper.claims.claim import Claim, Place, checked, close, closed_form, figures
from paper.examples import exact, transition_matrix

N, EPSILON = 40, 0.1
_CYCLES, _SPECTRA = Place("2.2", figure="3"), Place("2.3", figure="4")
_MODULES, _GRAPHS = Place("4.1", figure="6"), Place("2.4", "equations 13 and 14", "5")
#: Our reading of "crowd the unit circle": no modulus below the first, no gap above the second.
_NEAR_CIRCLE, _NO_GAP = 0.9, 0.25
#: Relative errors allowed: for a sampled rate of rare exits, and for an approximate formula.
_RATE_ERROR, _FORMULA_ERROR = 0.2, 0.05


def _passage_times(flow: Sparse, goal: Mask) -> Floats:
    """Return the mean number of steps from each node to the goal, on one strong component."""
    visits, times = flow.sum(axis=1), np.zeros(len(goal))
    times[~goal] = spsolve(Sparse(diags_array(visits) - flow)[~goal][:, ~goal], visits[~goal])
    return times


def closed_forms() -> Iterator[Claim]:
    cycles, w = exact(barbell(N, EPSILON)), 1 / (2 * (N + EPSILON))
    graph, at = CommunicationGraph.of(cycles), cycles.network.index
    bridge, ring, links = graph.lengths.argmin(), graph.lengths.argmax(), graph.matrix()
    rings = score(cycles, built_groups(cycles.network))
    count = len(cycles)
    yield Claim(_CYCLES, "Barbell(40, 0.1): number of cycles", "3", str(count), count == 3)
    pi = cycles.network.walk.pi[[at["l1"], at["l0"]]]
    yield closed_form(
        _CYCLES, "Barbell: π in a ring, and at the bridge", "w, (1+ε) w", [w, (1 + EPSILON) * w], pi
    )
    yield closed_form(
        _CYCLES,
        "Barbell: w(α_l), w(α_r), w(α_c)",
        "w, w, ε w",
        [w, w, EPSILON * w],
        np.sort(cycles.weights)[::-1],
    )
    yield closed_form(
        _GRAPHS,
        "Barbell: W(α_l, α_c)",
        "w ε / (1+ε)",
        w * EPSILON / (1 + EPSILON),
        graph.cycle_graph()[ring, bridge],
    )
    yield closed_form(
        _GRAPHS,
        "Barbell: I in a ring, on the bridge, and at (l_0, l_0)",
        "w/n, ε w/2, their sum",
        [w / N, EPSILON * w / 2, w / N + EPSILON * w / 2],
        [links[at[x], at[y]] for x, y in (("l1", "l7"), ("l0", "r0"), ("l0", "l0"))],
    )
    yield closed_form(
        _MODULES, "Barbell: Q of the rings", "½ − ε/(n+ε)", 0.5 - EPSILON / (N + EPSILON), rings.q
    )
    yield closed_form(
        _MODULES, "Barbell: Q̄ of the rings", "½ − ε/(2(n+ε))", 0.5 - EPSILON * w, rings.qbar
    )
    values = spectrum(graph).values[:4]
    yield checked(_SPECTRA, "Barbell: eigenvalues of 𝒫", [1, 0.9977, 0.0886, 0], values, decimals=4)


def behaviour() -> Iterator[Claim]:
    cycles = exact(barbell(N, EPSILON))
    values = np.linalg.eigvals(transition_matrix(cycles.network))
    smallest, gap = np.abs(values).min(), np.diff(np.sort(values.real)[-20:]).max()
    yield Claim(
        _SPECTRA,
        "Barbell: the eigenvalues of P crowd the unit circle",
        "no gap",
        f"smallest modulus {smallest:.4f}; widest gap among the 20 largest real parts {gap:.4f}",
        bool(smallest > _NEAR_CIRCLE and gap < _NO_GAP),
    )
    values = spectrum(CommunicationGraph.of(cycles)).values
    gaps = -np.diff(values)
    yield Claim(
        _SPECTRA,
        "Barbell: the spectrum of 𝒫 has a clear gap",
        "after the second eigenvalue",
        f"the widest is {gaps.max():.4f}, after number {gaps.argmax() + 1}",
        bool(gaps.argmax() == 1 and gaps.max() > 1 - _NO_GAP),
    )
    for variant in ("CMSM", "Q̄-max"):
        found = run(cycles, variant)
        measured = f"{found.count} modules: {answer(found)}"
        holds = answer(found) == GROUPS
        yield Claim(_MODULES, f"Barbell: {variant}", "the two rings", measured, holds)
    found = run(cycles, "Q-max")
    returning = found.return_share.max()
    yield Claim(
        _MODULES,
        "Barbell: Q-max",
        "cuts the rings into chains",
        f"{found.count} modules: {answer(found)}; largest return share {returning:.2f}",
        answer(found) == CHAINS and close(returning, 0),
    )


def memory(table_one: pd.DataFrame, n: int, epsilon: float) -> Iterator[Claim]:
    """`table_one` was measured on Barbell(n, ε)."""
    xi = table_one.set_index("process").loc["ξ"]
    leaves = epsilon / (n * (1 + epsilon))
    yield Claim(
        Place("2.3", "Definition 2.2"),
        "Barbell: ξ is not Markov; it stays in a ring just entered, and in general",
        f"1, and 1 − ε/(n(1+ε)) = {1 - leaves:.5f}",
        f"{xi['stays_after_bridge']:g}, and {xi['stays_in_ring']:.5f}; "
        f"a test {'accepts' if xi['markov'] else 'rejects'} the Markov property",
        not xi["markov"]
        and close(xi["stays_after_bridge"], 1)
        and close(xi["stays_in_ring"], 1 - leaves, _RATE_ERROR * leaves),
    )


def errata() -> Iterator[Claim]:
    small, n = exact(barbell(8, EPSILON)), 8
    rings = built_groups(small.network).to_dict()
    whole = score(small, rings)
    split = score(small, rings | {f"l{k}": "half" for k in range(n // 2, n)})
    for name, formula, stated, loss in (
        ("Q", "⅛ − 1/(n+ε)", 1 / 8 - 1 / (n + EPSILON), whole.q - split.q),
        ("Q̄", "⅛ − n/(4(n+ε))", 1 / 8 - n / (4 * (n + EPSILON)), whole.qbar - split.qbar),
    ):
        yield Claim(
            _MODULES,
            f"Barbell(8, 0.1): {name}(2 parts) − {name}(3 parts), on halving a ring",
            f"{formula} = {stated:.8f}",
            f"{loss:.8f}",
            close(loss, stated, (EPSILON / n) ** 2),
            cause="The formula holds for 3 parts minus 2 parts, up to O(ε²/n²): its sign is "
            "reversed.",
            correction_holds=close(-loss, stated, (EPSILON / n) ** 2),
        )

    gains = []
    for size in (6, 8, N):
        cycles = exact(barbell(size, EPSILON))
        rings = built_groups(cycles.network).to_dict()
        halved = rings | {f"l{k}": "half" for k in range(size // 2, size)}
        two, three = score(cycles, rings), score(cycles, halved)
        gains.append([three.q - two.q, three.qbar - two.qbar])
    in_q, in_qbar = np.transpose(gains)
    yield Claim(
        _MODULES,
        "Barbell: halving a ring raises Q from n = 8 on, and never Q̄",
        "yes",
        f"for n = 6, 8, {N}, Q gains {figures(in_q, 3)} and Q̄ {figures(in_qbar, 3)}",
        bool((in_q > 0).tolist() == [False, True, True] and (in_qbar < 0).all()),
    )

    large = exact(barbell(N, EPSILON))
    cuts = {size: run(cycles, "Q-max") for size, cycles in ((n, small), (N, large))}
    longest = {size: found.summary()["size"].max() for size, found in cuts.items()}
    are_chains = all(answer(found) == CHAINS for found in cuts.values())
    yield Claim(
        _MODULES,
        "Barbell: length of the chains that Q-max cuts",
        "under 8 nodes",
        "; ".join(
            f"n = {size}: {found.count} of {longest[size]} nodes (Q = {found.q:.6f})"
            for size, found in cuts.items()
        ),
        are_chains and max(longest.values()) < 8,
        cause="The best length grows as √(2n).",
        correction_holds=are_chains
        and all(close(length, np.sqrt(2 * size), 1) for size, length in longest.items()),
    )

    at = large.network.index
    to_cross = _passage_times(large.network.walk.flow, large.network.nodes == "r0")
    times = to_cross[[at["l0"], at["l1"]]]
    stated, inverted = (N + 0.5) * EPSILON / (1 + EPSILON), (N + 0.5) * (1 + EPSILON) / EPSILON
    yield Claim(
        Place("4.1"),
        "Barbell(40, 0.1): steps to cross, from l_0 and from l_1",
        f"(n+½) ε/(1+ε) = {stated:.2f}",
        figures(times),
        close(times[1], stated, _FORMULA_ERROR * stated),
        cause=f"The fraction is inverted: (n+½)(1+ε)/ε = {inverted:.1f}.",
        correction_holds=close(times[1], inverted, _FORMULA_ERROR * inverted),
    )
