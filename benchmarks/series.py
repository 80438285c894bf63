"""Time series with no flag but the columns: real labels, hidden levels, rings and null series."""

from itertools import product

import numpy as np
import pandas as pd
from deeptime.markov import TransitionCountEstimator
from deeptime.markov.msm import MaximumLikelihoodMSM
from hmmlearn.hmm import GaussianHMM
from scipy.signal import lfilter
from sklearn.metrics import adjusted_mutual_info_score as ami

import cyclemod
from benchmarks.measure import row
from cyclemod._utils.messages import collected
from cyclemod.datasets import driven_ring

AUTO = {"sequence": True, "method": "auto"}
#: Barrier, force and time between frames.
RINGS = ((4, 2, 0.01), (3, 1, 0.02), (6, 6, 0.005))


def _analysed(data, **options):
    with collected():
        return cyclemod.analyse(data, **AUTO | options)


def _markov_model(frames, lag):
    counts = TransitionCountEstimator(lag, "sliding").fit_fetch(np.asarray(frames, int))
    return MaximumLikelihoodMSM().fit_fetch(counts.submodel_largest())


def _hp35(data):
    table = pd.read_csv(data / "hp35.csv.gz")
    states = pd.factorize(table["state"], sort=True)[0]
    result = _analysed(states)
    ours, lag = result.frames["module"].to_numpy(int), result.summary["kinetics"]["lag"]
    count = ours.max() + 1
    yield row("hp35: modules", count, most=20, detail=f"lag {lag}")
    yield row("hp35: AMI", ami(table["label"], ours), least=0.85)
    for own in (lag, 50):  # Ours, and that of the data's authors.
        fine = _markov_model(states, own)
        theirs = fine.pcca(count).assignments[states]
        slowest = [_markov_model(frames, own).timescales(1)[0] for frames in (ours, theirs)]
        detail = (
            f"{slowest[0]:,.0f} against {slowest[1]:,.0f} frames; the states have "
            f"{fine.timescales(1)[0]:,.0f}, and PCCA+ an AMI of {ami(table['label'], theirs):.2f}"
        )
        figure = f"hp35: slowest time scale to PCCA+'s, at lag {own}"
        yield row(figure, slowest[0] / slowest[1], least=1, detail=detail)


def _scores(table, seeds):
    values = table.filter(regex=r"^x\d").to_numpy(float)
    found = (_analysed(values, states="auto", seed=seed).frames["module"] for seed in seeds)
    return [ami(table["label"], modules) for modules in found]


def _gaussian_hmm(values, count):
    """Return hmmlearn's best of three fits. One starts from evenly spaced levels."""
    fits = [GaussianHMM(count, n_iter=100, random_state=seed) for seed in range(2)]
    fits.append(GaussianHMM(count, n_iter=100, init_params="sc", random_state=0))
    fits[-1].means_ = np.linspace(*np.quantile(values, [0.01, 0.99], axis=0), count)
    fits[-1].transmat_ = 0.9 * np.eye(count) + 0.1 / count
    return max((fit.fit(values) for fit in fits), key=lambda fit: fit.monitor_.history[-1])


def _labelled(data):
    trials = [
        _scores(own, range(5)) for _, own in pd.read_csv(data / "mocap.csv.gz").groupby("trial")
    ]
    detail = f"seed 0 {np.mean(trials, axis=0)[0]:.2f}; lowest run {np.min(trials):.2f}"
    yield row("mocap: mean AMI", np.mean(trials), least=0.8, detail=detail)
    ours, theirs = [], []
    for path in sorted((data / "series").glob("*_*.csv.gz")):
        table = pd.read_csv(path)
        values = table.filter(regex=r"^x\d").ffill().bfill().to_numpy(float)
        values = (values - values.mean(axis=0)) / values.std(axis=0)
        peer = _gaussian_hmm(values, table["label"].nunique()).predict(values)
        ours.append(_scores(table, range(2)))
        theirs.append(ami(table["label"], peer))
        yield row(f"{path.name}: AMI", np.mean(ours[-1]), detail=f"hmmlearn {theirs[-1]:.2f}")
    detail = f"seed 0 {np.mean(ours, axis=0)[0]:.2f}; hmmlearn {np.mean(theirs):.2f}"
    yield row("labelled series: mean AMI", np.mean(ours), least=0.52, detail=detail)
    found = _analysed(pd.read_csv(data / "series/mjo.csv.gz"), column=["x0", "x1"]).summary[
        "kinetics"
    ]
    yield row(
        "mjo: turns", found["turns"], least=222, most=334, detail=f"period {found['period']:.1f}"
    )


def _figures(moves):
    """Return the populations, the dwell times and the slowest time scale of a chain."""
    values, vectors = np.linalg.eig(moves.T)
    steady = vectors[:, values.real.argmax()].real
    slowest = -1 / np.log(np.sort(abs(values))[-2])
    return [steady / steady.sum(), 1 / (1 - moves.diagonal()), np.array([slowest])]


def _hidden_levels(seed):
    """Return a trace of two to four levels, 3σ to 10σ apart, and its chain."""
    rng = np.random.default_rng([seed, 25])
    count = 2 + seed % 3
    rarest = rng.uniform(0.05, 1 / count)
    shares = rng.permutation(
        rarest + (1 - count * rarest) * np.append(0, rng.dirichlet(np.ones(count - 1)))
    )
    flows = rng.uniform(0.5, 2, (count, count)) * (1 - np.eye(count))
    moves = (flows + flows.T) * shares
    moves /= moves.sum(axis=1).max() * rng.uniform(10, 40)
    moves += np.diag(1 - moves.sum(axis=1))
    hidden = _chain(moves, 100_000, rng)
    return np.exp(rng.uniform(np.log(3), np.log(10))) * hidden + rng.normal(size=len(hidden)), moves


def _levels():
    errors, covered, peer = [], [], []
    for seed in range(100):
        values, moves = _hidden_levels(seed)
        truth, result = _figures(moves), _analysed(values)
        if seed % 4 == 0:
            fit = _gaussian_hmm(values[:, None], len(moves))
            order = fit.means_[:, 0].argsort()
            theirs = _figures(fit.transmat_[order][:, order])
            peer.append(
                [abs(own / true - 1).max() for own, true in zip(theirs, truth, strict=True)]
            )
        if len(result.modules) != len(moves):
            errors.append([np.inf] * 3)
            covered.append([0] * 3)
            continue
        tables, kinetics = result.analysis.account.tables(), result.summary["kinetics"]
        order = pd.Series(values).groupby(result.frames["module"]).mean().to_numpy().argsort()
        times = tables["timescales"].query(f"level == 'modules' and lag == {kinetics['lag']}")
        found = [
            pd.DataFrame(kinetics["populations"])[["estimate", "low", "high"]].to_numpy()[order].T,
            tables["dwell_times"][["mean", "low", "high"]].to_numpy()[order].T,
            times[["timescale", "low", "high"]].to_numpy()[:1].T,
        ]
        both = list(zip(found, truth, strict=True))
        errors.append([abs(own[0] / true - 1).max() for own, true in both])
        covered.append([np.mean((own[1] <= true) & (true <= own[2])) for own, true in both])
    yield row("levels: the right number, of 100", np.isfinite(errors).all(axis=1).sum(), least=100)
    for k, name in enumerate(("populations", "dwell times", "slowest time scale")):
        ours, theirs = np.array(errors)[:, k], np.array(peer)[:, k]
        detail = (
            f"median of a run's worst error {np.median(ours):.1%}; on every fourth trace "
            f"{np.sum(ours[::4] <= 0.15)} and {np.median(ours[::4]):.1%}, and hmmlearn "
            f"{np.sum(theirs <= 0.15)} and {np.median(theirs):.1%}"
        )
        yield row(f"levels, {name}: runs within 15%", np.sum(ours <= 0.15), detail=detail)
        yield row(
            f"levels, {name}: coverage", 100 * np.mean(covered, axis=0)[k], least=88, unit="%"
        )


def _without_modules(kind, seed):
    rng, frames = np.random.default_rng([seed, 26]), (5000, 10_000, 20_000)[seed % 3]
    noise = rng.normal(0, rng.uniform(0, 0.4), (frames, 1 + seed % 2))
    if kind == "one well":
        kept = np.exp(-1 / np.exp(rng.uniform(np.log(2), np.log(frames / 100))))
        kicks = rng.normal(size=(frames + 2000, noise.shape[1]))
        return lfilter([np.sqrt(1 - kept**2)], [1, -kept], kicks, axis=0)[2000:] + noise
    step = 2 * np.pi / np.exp(rng.uniform(np.log(10), np.log(200)))
    phase = np.cumsum(rng.normal(step, rng.uniform(0, 0.2) * step**0.5, frames))
    return np.column_stack([np.cos(phase), np.sin(phase)])[:, : noise.shape[1]] + noise


def _nulls():
    for kind in ("one well", "limit cycle"):
        counts = [len(_analysed(_without_modules(kind, seed)).modules) for seed in range(30)]
        yield row(f"{kind}: one module, of 30", counts.count(1), least=29)


def _driven_rings():
    turns, rates, frames = [], [], 400_000
    for wells, (barrier, force, dt) in product(range(3, 7), RINGS):
        ring = driven_ring(frames, wells=wells, barrier=barrier, force=force, dt=dt, seed=wells)
        summary, made = _analysed(ring, periodic="angle").summary, ring["turns"].iloc[-1]
        turns.append(summary["kinetics"]["circulation"][0]["net_turns"] / made)
        rates.append(
            summary["entropy_production_rate"]["estimate"] * frames / (2 * np.pi * force * made)
        )
    for name, pick in (("lowest", min), ("highest", max)):
        yield row(f"12 rings: net turns to the truth, {name}", pick(turns), least=0.95, most=1.05)
        yield row(
            f"12 rings: entropy production to the truth, {name}", pick(rates), least=0.7, most=1.1
        )


def _chain(chances, frames, rng):
    steps, states = chances.cumsum(axis=1), np.zeros(frames, int)
    following = np.array(
        [np.searchsorted(own[:-1], rng.random(frames)) for own in steps]
    ).T.tolist()
    state = 0
    for frame, own in enumerate(following):
        states[frame] = state = own[state]
    return states


def _reversible(kind, seed):
    rng = np.random.default_rng(seed)
    if kind == "ring":
        ring = driven_ring(30_000, wells=3 + seed % 4, barrier=3, force=0, dt=0.02, seed=seed)
        return ring, {"periodic": "angle", "states": 30}
    phase = np.cumsum(rng.normal(2 * np.pi / 40, 0.05, 20_000))
    return np.sin(phase) + rng.normal(0, 0.1, len(phase)), {"states": 30}


def _changed_chain(seed):
    """Say whether the one rate that was raised is named first."""
    rng = np.random.default_rng(seed)
    before = rng.uniform(0.003, 0.03, (6, 6))
    after, (source, target) = before.copy(), rng.choice(6, 2, replace=False)
    after[source, target] *= 4
    series = [_chain(own + np.diag(1 - own.sum(axis=1)), 20_000, rng) for own in (before, after)]
    with collected():
        first = cyclemod.compare(*series, **AUTO).rates.iloc[0]
    return (first["source"], first["target"]) == (source, target) and first["changed"]


def _errors():
    for kind in ("ring", "oscillator"):
        cases = (_reversible(kind, seed) for seed in range(30))
        found = (_analysed(series, **options).summary["kinetics"] for series, options in cases)
        yield row(
            f"reversible {kind}: called irreversible, of 30",
            sum(own["irreversible"] for own in found),
            most=3,
        )
    yield row(
        "a fourfold rate is named first, of 50", sum(map(_changed_chain, range(50))), least=50
    )


def rows(data):
    if data:
        yield from _hp35(data)
        yield from _labelled(data)
    yield from _levels()
    yield from _nulls()
    yield from _driven_rings()
    yield from _errors()
