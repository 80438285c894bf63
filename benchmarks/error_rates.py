"""Whether intervals cover, and tests err, as often as they claim."""

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_mutual_info_score

import cyclemod
from benchmarks.measure import row
from cyclemod.cycles.erasure import simulate
from cyclemod.datasets import barbell, wheel_switch
from cyclemod.datasets.series import two_centres

#: Two driven triangles of unequal weight, joined by one pair of edges.
TRIANGLES = np.kron(np.diag([2, 1]), [[1, 6, 2], [2, 1, 6], [6, 2, 1]]) + np.fliplr(
    np.diag([0, 0, 1, 1, 0, 0])
)

#: Frames per step, from none skipped to more than a fast chain remembers.
LAGS = (1, 2, 5, 12, 25, 50)
#: The chance that a chain moves in a frame: it forgets within the shortest lag, or the longest.
PACES = {"fast": 1.0, "slow": 0.02}


def _weights(cycles):
    table = cycles.to_frame()
    return table.set_index(table["nodes"].map(str))


def _sampling_coverage(name, network):
    exact, hits = cyclemod.decompose(network, method="exact"), []
    truth, values = (
        _weights(exact)["weight"],
        cyclemod.spectrum(cyclemod.CommunicationGraph.of(exact)).values,
    )
    for seed in range(200):
        sample = cyclemod.decompose(network, steps=10**5, seed=seed, threads=1)
        table, modes = (
            _weights(sample).dropna(subset="stderr"),
            cyclemod.spectrum(cyclemod.CommunicationGraph.of(sample)),
        )
        found = cyclemod.find_modules(sample, "qbar", threads=1)
        hits.append(
            [
                (abs(table["weight"] - truth[table.index]) <= 1.96 * table["stderr"]).mean(),
                abs(modes.values[1] - values[1]) <= 1.96 * modes.stderr[1],
                abs(found.qbar - cyclemod.score(exact, found.communities()).qbar)
                <= 1.96 * found.qbar_stderr,
            ]
        )
    for quantity, share in zip(("w", "λ₂", "Q̄"), np.mean(hits, axis=0), strict=True):
        yield row(f"{name}: coverage of {quantity}", 100 * share, least=90, most=99, unit="%")


def _sequence(weights, steps, seed, lag=1):
    return cyclemod.read_sequence(
        np.concatenate(list(simulate(cyclemod.read(weights), steps, seed))), lag=lag
    )


def _bootstrap_coverage(name, decomposed):
    exact, hits = cyclemod.decompose(TRIANGLES, method="exact"), []
    table, values = _weights(exact), cyclemod.spectrum(cyclemod.CommunicationGraph.of(exact)).values
    for seed in range(400):
        cycles = decomposed(_sequence(TRIANGLES, 20_000, seed))
        found = cyclemod.find_modules(cycles, "qbar", threads=1)
        intervals = cyclemod.bootstrap(found, replicates=30, seed=seed, threads=1).intervals
        listed, modules = table.loc[_weights(cycles).index], found.communities()
        truth = {
            "cycle_weight": listed["weight"].tolist(),
            "eigenvalue": values,
            "flow": [exact.network.walk.pi[list(nodes)].sum() for nodes in modules],
            "qbar": [cyclemod.score(exact, modules).qbar],
            "entropy_production": [cyclemod.entropy_production(exact)],
        }
        for quantity, index, low, high in intervals.fillna({"index": 0})[
            ["quantity", "index", "low", "high"]
        ].to_numpy():
            if quantity in truth and (quantity != "eigenvalue" or index == 1):
                hits.append((quantity, low <= truth[quantity][index] <= high))
    for quantity, share in pd.DataFrame(hits).groupby(0)[1].mean().items():
        yield row(
            f"Bootstrap of {name}: coverage of `{quantity}`",
            100 * share,
            least=90,
            most=99,
            unit="%",
        )


def _irreversible(weights, seed, steps):
    return cyclemod.irreversibility(cyclemod.decompose(_sequence(weights, steps, seed))) <= 0.05


def _paced(weights, pace):
    """Return the transition matrix that moves along the weights with this chance, or else stays."""
    return (1 - pace) * np.eye(len(weights)) + pace * weights / weights.sum(axis=1, keepdims=True)


def _lagged_coverage(chain, lag):
    """Return the share of intervals of cycle weights that cover those of the chain's power."""
    exact = cyclemod.decompose(np.linalg.matrix_power(chain, lag), method="exact")
    truth, hits = _weights(exact)["weight"], []
    for seed in range(30):
        cycles = cyclemod.decompose(_sequence(chain, 100_000, seed, lag))
        found = cyclemod.find_modules(cycles, "q", threads=1)
        table = cyclemod.bootstrap(found, replicates=10, seed=seed, threads=1).intervals
        table = table[table["quantity"] == "cycle_weight"]
        true = truth[_weights(cycles).index[table["index"].to_numpy(int)]].to_numpy()
        hits.extend((table["low"] <= true) & (true <= table["high"]))
    return np.mean(hits)


def irreversibility_rows():
    halves = [np.random.default_rng(seed).lognormal(size=(6, 6)) for seed in range(100)]
    for name, pace in PACES.items():
        chains = (_paced(half + half.T, pace) for half in halves)
        fired = sum(_irreversible(chain, seed, 20_000) for seed, chain in enumerate(chains))
        yield row(f"Irreversibility: {name} reversible chains that fire, of 100", fired, most=10)
    ring = 0.55 * np.roll(np.eye(6), 1, axis=1) + 0.45 * np.roll(np.eye(6), -1, axis=1)
    fired = sum(_irreversible(ring, seed, 5000) for seed in range(100))
    yield row("Irreversibility: driven rings that fire, of 100", fired, least=90)


def lagged_rows():
    ring = np.roll(np.eye(4), 1, axis=1)
    for lag in LAGS:
        for name, pace in PACES.items():
            share = _lagged_coverage(_paced(3 * ring + ring.T + np.eye(4), pace), lag)
            figure = f"Lag {lag}: coverage of `cycle_weight` on a {name} chain"
            yield row(figure, 100 * share, least=90, most=99, unit="%")


def _has_significant_module(method, seed):
    edges = np.random.default_rng(seed).random((60, 60)) < 0.07
    cycles = cyclemod.decompose(edges & ~np.eye(60, dtype=bool), steps=50_000, seed=seed)
    found = cyclemod.find_modules(cycles, method, seed=seed)
    return cyclemod.significance(found, nulls=19, seed=seed)["significant"].any()


def rows(_data):
    yield from _sampling_coverage("Barbell(40, 0.1)", barbell(40, 0.1))
    yield from _sampling_coverage("Wheel(10, 0.3)", wheel_switch(10, 0.3))
    yield from _bootstrap_coverage("blocks", cyclemod.decompose)
    yield from _bootstrap_coverage(
        "counts", lambda frames: cyclemod.decompose(frames, method="exact")
    )

    yield from irreversibility_rows()
    yield from lagged_rows()
    for method, graphs in (("qbar", 300), ("cmsm", 100)):
        false = [_has_significant_module(method, seed) for seed in range(graphs)]
        detail = " + ".join(map(str, np.reshape(false, (-1, 100)).sum(axis=1))) + f" of {graphs}"
        figure = f"Random digraphs with a significant module by `{method}`"
        yield row(figure, 100 * np.mean(false), most=10, unit="%", detail=detail)

    scores = []
    for seed in range(10):
        series = two_centres(50_000, seed=seed)
        frames = cyclemod.read_sequence(series, column=["x", "y"], states=30, seed=seed)
        labels = cyclemod.find_modules(cyclemod.decompose(frames), "cmsm").labels[frames.frames]
        scores.append(adjusted_mutual_info_score(series["centre"], labels))
    yield row("Two centres: lowest AMI of CMSM in 10 series", min(scores), least=0.9)
