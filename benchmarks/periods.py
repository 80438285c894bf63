"""Periods and comparisons: planted moves, false changes, and the time that twelve periods add."""

import tempfile
from functools import partial

import numpy as np
import pandas as pd

import cyclemod
from benchmarks.measure import race, row
from benchmarks.real_data import FLIGHTS
from cyclemod._utils.messages import collected

PERIODS, GROUP = 12, 50


def planted_events(nodes, count):
    """Four in five events stay inside a group."""
    rng = np.random.default_rng(0)
    sources, anywhere = rng.integers(nodes, size=(2, count))
    inside = sources - sources % GROUP + rng.integers(GROUP, size=count)
    targets = np.where(rng.random(count) < 0.8, inside, anywhere)
    return pd.DataFrame({"source": sources, "target": targets, "time": rng.random(count)})


def _moves(groups, events, mixing, burst, seed):
    """Return the moves that are found among groups that have a row for each period."""
    rng, size, periods = np.random.default_rng(seed), groups.shape[1], []
    for start, same in enumerate(groups[:, None] == groups[..., None]):
        inside = same.sum(axis=1, keepdims=True)
        rates = np.where(same, (1 - mixing) / inside, mixing / (size - inside)) * ~np.eye(
            size, dtype=bool
        )
        counts = rng.poisson(rates / rates.sum() * size * events / 2)
        ends = np.repeat(np.nonzero(counts), counts[counts > 0], axis=1)
        table = pd.DataFrame({"source": ends[0], "target": ends[1]})
        table["time"] = start + rng.random(len(table))
        periods.append(table.loc[table.index.repeat(rng.geometric(1 / burst, len(table)))])
    result = cyclemod.analyse(pd.concat(periods), time="time", period=1, method="auto")
    return set(result.period_moves[["period", "node"]].itertuples(index=False, name=None))


def _planted():
    steady = np.tile(np.repeat(np.arange(4), 40), (6, 1))
    changing, truth = steady.copy(), {(3, node) for node in range(10)}
    changing[3:, :10] = 1
    for setting in ((20, 0.2, 1), (10, 0.2, 1), (5, 0.2, 1), (20, 0.4, 1), (20, 0.2, 8)):
        name = "{} events, mixing {}, bursts of {}".format(*setting)
        exact = sum(_moves(changing, *setting, seed) == truth for seed in range(100, 120))
        moved = max(len(_moves(steady, *setting, seed)) for seed in range(150, 170))
        yield row(f"{name}: exact runs of 20", exact)
        yield row(f"{name}: most moves without a change", moved, most=1)


def _draws(data):
    paths = {"flights": FLIGHTS, "email-Eu-core": data and data / "email-Eu-core.txt"}
    paths |= {
        key: data and data / "labelled" / key / "edges.csv.gz" for key in ("bikes", "openflights")
    }
    for name, path in paths.items():
        results = []
        for seed in (1, 2) if path else ():
            counts = cyclemod.read(path).weights.copy()
            counts.data = 1.0 * np.random.default_rng(seed).poisson(counts.data)
            results.append(cyclemod.analyse(counts, steps=10**6, resamples=0))
        changes = results and cyclemod.compare(*results)
        for kind in ("moved", "cycles") if changes else ():
            real = getattr(changes, kind)["real"].dropna()
            yield row(
                f"{name}: {kind}, real",
                real.mean(),
                most=0.05,
                detail=f"{real.sum()} of {len(real)}",
            )


def rows(data):
    with collected():
        yield from (*_planted(), *_draws(data))
    sizes = (200, 10**4), (2000, 10**5), (20_000, 10**6)
    inputs = {f"{count:,} events": planted_events(nodes, count) for nodes, count in sizes}
    for name in ("bikes", "collegemsg", "email-eu", "cryptopunks") if data else ():
        inputs[name] = pd.read_csv(data / "events" / name / "events.csv.gz")
    for name, events in inputs.items():
        times = events["time"] - events["time"].min()
        events = events.assign(time=times / (times.max() * 1.0001) * PERIODS)
        with tempfile.TemporaryDirectory() as folder, collected():
            for kind, options in (
                ("whole run", {"output": folder}),
                ("auto alone", {"method": "auto"}),
            ):
                run = partial(cyclemod.analyse, events, time="time", weight="none", **options)
                plain, followed = race([run, partial(run, period=1)], 3)
                detail = f"{followed:.2g} s against {plain:.2g} s"
                yield row(f"{name}, {kind}", followed / plain, most=4, detail=detail)
