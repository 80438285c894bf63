"""Slow, plain computations that share no code with the library, and networks to try them on."""

from bisect import bisect
from collections import Counter, defaultdict
from itertools import chain, groupby, pairwise, permutations

import networkx as nx
import numpy as np
import pandas as pd
from scipy.optimize import linprog

import cyclemod
from cyclemod.cycles.erasure import simulate

RING = np.roll(np.eye(4), 1, axis=1)
TWO_PAIRS = np.array([[0, 9, 1, 0], [9, 0, 0, 0], [1, 0, 0, 5], [0, 0, 5, 0]], float)


def random_digraph(seed, nodes=None, *, density=0.35, reversible_edges=False, loops=True):
    """A strongly connected weight matrix: a ring through all nodes, plus random edges."""
    rng = np.random.default_rng(seed)
    nodes = nodes or int(rng.integers(3, 8))
    edges = rng.random((nodes, nodes)) < density
    order = rng.permutation(nodes)
    edges[order, np.roll(order, 1)] = True
    if reversible_edges:
        edges |= edges.T
    if not loops:
        np.fill_diagonal(edges, False)
    return edges * rng.lognormal(size=edges.shape)


def network_of(matrix):
    return cyclemod.read([(int(x), int(y), matrix[x, y]) for x, y in np.argwhere(matrix)])


def exact(network):
    return cyclemod.decompose(network, method="exact")


def walk_of(matrix):
    """P, π and F by a dense eigenvector."""
    steps = matrix / matrix.sum(axis=1, keepdims=True)
    values, vectors = np.linalg.eig(steps.T)
    pi = vectors[:, np.argmin(abs(values - 1))].real
    pi /= pi.sum()
    return steps, pi, pi[:, None] * steps


def rotated(cycle):
    first = cycle.index(min(cycle))
    return (*cycle[first:], *cycle[:first])


def determinant_weights(matrix):
    steps = walk_of(matrix)[0]
    laplacian = np.eye(len(steps)) - steps

    def minor(removed):
        return np.linalg.det(np.delete(np.delete(laplacian, removed, 0), removed, 1))

    total = sum(minor([node]) for node in range(len(steps)))
    return {
        rotated(cycle): steps[cycle, np.roll(cycle, -1)].prod() * minor(cycle) / total
        for cycle in nx.simple_cycles(nx.DiGraph(matrix))
    }


def communication(matrix):
    result = np.zeros(matrix.shape)
    for cycle, weight in determinant_weights(matrix).items():
        result[np.ix_(cycle, cycle)] += weight / len(cycle)
    return result


def erased_counts(path):
    chain, counts = [], Counter()
    for node in path:
        if node in chain:
            place = chain.index(node)
            counts[rotated(chain[place:])] += 1
            del chain[place + 1 :]
        else:
            chain.append(node)
    return counts


def weights_by_cycle(cycles, column="weight"):
    table = cycles.to_frame()
    return dict(zip(map(rotated, table["nodes"]), table[column], strict=True))


def all_partitions(nodes):
    """One row of labels for each partition, as restricted growth strings."""
    rows = np.zeros((1, 1), np.int8)
    for _ in range(nodes - 1):
        choices = rows.max(axis=1) + 2
        last = np.concatenate([np.arange(count) for count in choices]).astype(np.int8)
        rows = np.column_stack([np.repeat(rows, choices, axis=0), last])
    return rows


def partition_values(matrix, partitions, resolution=1.0):
    pi = matrix.sum(axis=1)
    excess = matrix - resolution * np.outer(pi, pi)
    values = np.full(len(partitions), np.trace(excess))
    for x, y in permutations(range(len(pi)), 2):
        values += excess[x, y] * (partitions[:, x] == partitions[:, y])
    return values


def as_sets(modules):
    return {frozenset(group) for group in modules.communities()}


def by_initial(network):
    """The partition by the first letter of each name."""
    initials = {name[0] for name in network.nodes}
    return {frozenset(name for name in network.nodes if name[0] == key) for key in initials}


def observed(weights, steps, seed):
    path = np.concatenate(list(simulate(cyclemod.read(weights), steps, seed)))
    return cyclemod.decompose(cyclemod.read_sequence(path))


def markov_chain(chances, frames, seed=0):
    """Return the states of one run of this transition matrix."""
    steps, draws = np.cumsum(chances, axis=1)[:, :-1].tolist(), np.random.default_rng(seed)
    states = [0]
    for draw in draws.random(frames - 1).tolist():
        states.append(bisect(steps[states[-1]], draw))
    return np.array(states)


def hopping_ring(sites, forward, backward):
    """Return the transition matrix of a walk round a ring."""
    stay = np.eye(sites)
    return (
        (1 - forward - backward) * stay
        + forward * np.roll(stay, 1, 1)
        + backward * np.roll(stay, -1, 1)
    )


def largest_circulation_by_lp(weights):
    """Return the most weight that a balanced flow below these weights can have."""
    edges = weights.tocoo()
    moving = edges.row != edges.col
    if not moving.any():
        return 0.0
    balance = (
        np.eye(weights.shape[0])[edges.row[moving]] - np.eye(weights.shape[0])[edges.col[moving]]
    )
    bounds = [(0, limit) for limit in edges.data[moving]]
    zeros = np.zeros(weights.shape[0])
    return -linprog(-np.ones(len(bounds)), A_eq=balance.T, b_eq=zeros, bounds=bounds).fun


class Coins:
    """Loop erasure on single coins. A coin is its nodes, each with the time of its arrival."""

    def __init__(self, within=np.inf):
        self.within, self.trips, self.one_way = within, Counter(), Counter()

    def moved(self, coin, target, time):
        nodes = [node for node, _ in coin]
        if target not in nodes:
            return [*coin, (target, time)]
        seen = nodes.index(target)
        times = (*(then for _, then in coin[seen + 1 :]), time)
        if time - times[0] > self.within:
            self.ended(coin[: seen + 2])
            return [*coin[seen + 1 :], (target, time)]
        self.trips[tuple(nodes[seen:]), times] += 1
        return coin[: seen + 1]

    def ended(self, coin):
        if len(coin) > 1:
            self.one_way[tuple(node for node, _ in coin)] += 1

    def trace(self, events):
        """Each node keeps a pile, and pays from its top. Takes (time, source, target, coins)."""
        piles = defaultdict(list)
        for time, group in groupby(sorted(events), key=lambda event: event[0]):
            arrivals = []
            for _, source, target, count in group:
                pile = piles[source] if source != target else []
                paid = [pile.pop() if pile else [(source, None)] for _ in range(count)]
                paid = [self.moved(coin, target, time) for coin in paid]
                arrivals += [(target, paid)] * (source != target)
            for target, paid in arrivals:
                piles[target] += paid[::-1]
        for coin in chain.from_iterable(piles.values()):
            self.ended(coin)
        return self

    def walk(self, paths):
        for first, *rest in paths:
            coin = [(first, None)]
            for node in rest:
                coin = self.moved(coin, node, 0)
            self.ended(coin)
        return self

    def routes(self):
        """Return the weight of each cycle, as a set of edges, and of each one-way path."""
        cycles = Counter()
        for (nodes, _), count in self.trips.items():
            cycles[ring_edges(nodes)] += count
        return dict(cycles + self.one_way)


def ring_edges(nodes):
    return frozenset(pairwise([*nodes, nodes[0]]))


def routes_in(table):
    """Return the rows of cycles.csv as `Coins.routes` has them."""
    rows = table[["nodes", "closed", "weight"]].itertuples(index=False)
    return {(ring_edges if closed else tuple)(nodes): weight for nodes, closed, weight in rows}


def planted_events(groups, events_per_node, mixing=0.2, seed=0, burst=1):
    """Poisson events among planted groups, which have a row for each unit of time."""
    rng, size, periods = np.random.default_rng(seed), groups.shape[1], []
    for start, row in enumerate(groups):
        same = row[:, None] == row
        inside = same.sum(axis=1, keepdims=True)
        rates = np.where(same, (1 - mixing) / inside, mixing / np.maximum(size - inside, 1))
        np.fill_diagonal(rates, 0)
        counts = rng.poisson(rates / rates.sum() * size * events_per_node / 2)
        sources, targets = np.repeat(np.nonzero(counts), counts[counts > 0], axis=1)
        table = pd.DataFrame({"source": sources, "target": targets})
        table["time"] = start + rng.random(len(table))
        periods.append(table.loc[table.index.repeat(rng.geometric(1 / burst, len(table)))])
    return pd.concat(periods, ignore_index=True)


def steady_groups(groups=4, size=40, periods=6):
    return np.tile(np.repeat(np.arange(groups), size), (periods, 1))
