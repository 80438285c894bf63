"""Events: the time of tracing beside networkx's search, and time and memory at size."""

import subprocess
import sys
import warnings
from bisect import bisect_right
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory

import networkx as nx
import numpy as np

from benchmarks.measure import row, timed
from cyclemod import decompose, read
from generators.events import LONGEST_RING, hidden_rings, payments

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


def traced(events):
    table = decompose(read(events, time="time")).to_frame()
    return table.loc[table["closed"] & (table["length"] > 2), "nodes"]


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
            weights[tuple(nodes)] = weight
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
    events = hidden_rings(0, 100_000, accounts).data
    traced(events[:1000])  # Compile.
    for title, search in (("tracing", traced), ("networkx", enumerated)):
        seconds, cycles = timed(lambda search=search: search(events))
        detail = f"{len(cycles):,} cycles"
        yield row(f"{accounts:,} accounts, {title}", seconds, unit=" s", detail=detail)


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


def rows(_data):
    with warnings.catch_warnings(action="ignore"):
        yield from _rings(20_000)
    for events_per_account in (10, 100):
        yield from _costs(events_per_account)
