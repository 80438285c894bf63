"""The time that twelve periods add."""

import tempfile
from functools import partial

import numpy as np
import pandas as pd

import cyclemod
from benchmarks.measure import race, row
from cyclemod._utils.messages import collected

PERIODS, GROUP = 12, 50


def planted_events(nodes, count):
    """Four in five events stay inside a group."""
    rng = np.random.default_rng(0)
    sources, anywhere = rng.integers(nodes, size=(2, count))
    inside = sources - sources % GROUP + rng.integers(GROUP, size=count)
    targets = np.where(rng.random(count) < 0.8, inside, anywhere)
    return pd.DataFrame({"source": sources, "target": targets, "time": rng.random(count)})


def rows(data):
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
