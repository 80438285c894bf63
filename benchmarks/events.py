"""Events and paths: planted rings beside networkx, the real data's shares, and time and memory."""

import subprocess
import sys
import warnings
from bisect import bisect_right
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np
import pandas as pd

from benchmarks.measure import row, timed
from cyclemod import decompose, read, read_paths
from cyclemod.data.kinds import data_of
from cyclemod.measures.verdict import whole_circulation

RINGS, FIRST, LONGEST_RING = 40, 60, 6
YEAR, DAY = 365 * 86_400, 86_400
#: Run in a process of its own, for its peak memory. The first small file compiles.
_TIMED = """
import resource, sys, time, warnings, cyclemod
warnings.simplefilter("ignore")
for path in sys.argv[1:]:
    times = [time.perf_counter()]
    cyclemod.read(path)
    times.append(time.perf_counter())
    events = cyclemod.read(path, time="time")
    times.append(time.perf_counter())
    cyclemod.decompose(events)
    times.append(time.perf_counter())
print(*(b - a for a, b in zip(times, times[1:])), resource.getrusage(0).ru_maxrss / 1e6)
"""


def payments(rng, count, accounts):
    """Random payments over a year, with log-normal amounts whose median is 100."""
    sources, shifts = rng.integers(accounts, size=count), rng.integers(1, accounts, count)
    return pd.DataFrame(
        {
            "source": sources,
            "target": (sources + shifts) % accounts,
            "time": rng.integers(YEAR, size=count),
            "amount": np.round(rng.lognormal(np.log(100), 1, count), 2).clip(0.01),
        }
    )


def with_rings(rng, accounts):
    """Add rings of ordinary accounts, whose hops are up to a day apart and each lose 2%.

    In the second half of them the hops come last to first.
    """
    hops, rings = [], []
    for number in range(2 * RINGS):
        nodes = rng.choice(accounts, rng.integers(3, LONGEST_RING + 1), replace=False).tolist()
        times = rng.integers(YEAR) + np.cumsum(rng.integers(1, DAY, len(nodes)))
        amounts = np.round(rng.uniform(300, 3000) * 0.98 ** np.arange(len(nodes)), 2)
        order = 1 if number < RINGS else -1
        hops += zip(nodes, np.roll(nodes, -1), times[::order], amounts, strict=True)
        rings.append(_edges(nodes))
    background = payments(rng, 100_000, accounts)
    events = pd.concat([background, pd.DataFrame(hops, columns=background.columns)])
    return events, set(rings[:RINGS]), set(rings[RINGS:])


def _edges(nodes):
    return frozenset(pairwise([*nodes, nodes[0]]))


def traced(events):
    table = decompose(read(events, time="time")).to_frame()
    return list(map(_edges, table.loc[table["closed"] & (table["length"] > 2), "nodes"]))


def enumerated(events):
    """List the short cycles, keep those that can be walked in time, and rank by the least hop."""
    graph = nx.DiGraph()
    for source, target, time, amount in events.sort_values("time").itertuples(index=False):
        graph.add_edge(source, target)
        graph[source][target].setdefault("hops", []).append((time, amount))
    weights = {}
    for nodes in _short_cycles(graph.copy()):
        hops = [graph[x][y]["hops"] for x, y in pairwise([*nodes, nodes[0]])]
        if len(nodes) > 2 and (
            weight := max(_least(hops[k:] + hops[:k]) for k in range(len(hops)))
        ):
            weights[_edges(nodes)] = weight
    return sorted(weights, key=weights.get, reverse=True)


def _short_cycles(graph):
    """Search round each node in turn, since one call on the whole graph takes far longer."""
    backwards, reach = graph.reverse(copy=False), LONGEST_RING // 2
    for node in list(graph):
        near = nx.single_source_shortest_path_length(graph, node, reach)
        near |= nx.single_source_shortest_path_length(backwards, node, LONGEST_RING - 1 - reach)
        local = nx.DiGraph((x, y) for x in near for y in graph[x] if y in near)
        yield from (cycle for cycle in nx.simple_cycles(local, LONGEST_RING) if node in cycle)
        graph.remove_node(node)


def _least(edges):
    """Return the least amount on the earliest way along these edges, or 0 if there is none."""
    now, least = -np.inf, np.inf
    for hops in edges:
        if (later := bisect_right(hops, (now, np.inf))) == len(hops):
            return 0
        now, least = hops[later][0], min(least, hops[later][1])
    return least


def _rings(accounts):
    events, true, impossible = with_rings(np.random.default_rng(0), accounts)
    traced(events[:1000])  # Compile.
    for title, search, is_ours in (("tracing", traced, True), ("networkx", enumerated, False)):
        seconds, cycles = timed(lambda search=search: search(events))
        name, detail = (
            f"{accounts:,} accounts, {title}",
            f"{len(cycles):,} cycles in {seconds:.2g} s",
        )
        found, listed = len(true.intersection(cycles[:FIRST])), len(impossible.intersection(cycles))
        least, most = (38, 0) if is_ours else (None, None)
        yield row(f"{name}: rings in the first {FIRST}", found, least=least, detail=detail)
        yield row(f"{name}: impossible rings listed", listed, most=most)


def _shares(data):
    inputs = {path.name: read_paths(path) for path in sorted((data / "paths").iterdir())}
    for name, item in (
        ("bikes", "bike"),
        ("cryptopunks", "token"),
        ("collegemsg", None),
        ("email-eu", None),
    ):
        path = data / "events" / name / "events.csv.gz"
        inputs[f"{name}, summed"] = read(path, weight="none")
        inputs[name] = read(path, time="time", weight="none")
        if item:
            inputs[f"{name}, by {item}"] = read(path, time="time", weight="none", item=item)
    for name, network in inputs.items():
        whole = whole_circulation(data_of(network).known_cycles(), 0, threads=None)
        yield row(
            f"{name}: {whole['basis']}", whole["share"], detail=f"expected {whole['expected']:.3f}"
        )


def _costs(events_per_account):
    with TemporaryDirectory() as folder:
        measured = {}
        for count in (10**4, 10**6, 10**7):
            events = payments(np.random.default_rng(0), count, count // events_per_account)
            events.to_csv(path := Path(folder, f"{count}.csv"), index=False)
            command = [sys.executable, "-c", _TIMED, Path(folder, "10000.csv"), path]
            measured[count] = list(map(float, subprocess.check_output(command).split()))
    (_, _, tenth, _), (plain, reading, tracing, memory) = measured[10**6], measured[10**7]
    name = f"10⁷ events, {events_per_account} for each account"
    detail = f"{tracing:.1f} s against {reading:.1f} s; as a plain network, {plain:.1f} s"
    yield row(f"{name}: tracing to reading", tracing / reading, most=3, detail=detail)
    yield row(f"{name}: memory", memory, most=6, unit=" GB")
    yield row(f"{name}: to a tenth of them", tracing / tenth, most=15)


def rows(data):
    with warnings.catch_warnings(action="ignore"):
        yield from _rings(20_000)
        yield from _shares(data) if data else ()
    for events_per_account in (10, 100):
        yield from _costs(events_per_account)
