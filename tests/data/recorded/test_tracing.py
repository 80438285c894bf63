"""Events and paths, against coins that are moved one by one."""

from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
from oracles import Coins, routes_in
from pytest import approx

import cyclemod
from cyclemod._utils import limits
from cyclemod._utils.messages import collected
from cyclemod.cycles import tracing
from cyclemod.data.recorded.trips import Trips

COLUMNS = ["time", "source", "target", "amount"]


@pytest.fixture(autouse=True)
def small_room(monkeypatch):
    """The kernel then returns after every few routes, and must go on where it was."""
    monkeypatch.setattr(tracing, "_ROOM", 16)


def read(events, columns=COLUMNS, **options):
    with collected():
        return cyclemod.read(pd.DataFrame(events, columns=columns), time="time", **options)


def random_events(rng):
    count, nodes = rng.integers(1, 80), rng.integers(2, 9)
    highs = [rng.choice([5, 40, 1000]), nodes, nodes, rng.choice([2, 9])]
    return list(map(tuple, rng.integers([0, 0, 0, 1], highs, (count, 4)).tolist()))


@pytest.mark.parametrize("within", [None, 3, 100])
def test_events_give_the_routes_and_trips_of_coins(within):
    for rng in map(np.random.default_rng, range(80)):
        events = random_events(rng)
        coins, network = Coins(within or np.inf).trace(events), read(events, within=within)
        cycles = cyclemod.decompose(network)
        assert routes_in(cycles.to_frame()) == approx(coins.routes())
        assert cycles.flow_residual < 1e-12
        trips = Trips.of(network, network.origin)
        table = trips.table(trips.heaviest)
        keys = [table[name].map(tuple) for name in ("nodes", "times")]
        moving = {trip: count for trip, count in coins.trips.items() if len(trip[0]) > 1}
        assert table["weight"].groupby(keys).sum().to_dict() == approx(moving)
        assert all((np.diff(times) > 0).all() for times in table["times"])


def test_a_cycle_starts_where_a_trip_did_and_has_its_mean_duration():
    events = [(1, "z", "a", 1), (2, "a", "z", 1), (10, "z", "a", 3), (15, "a", "z", 3)]
    table = cyclemod.decompose(read(events)).to_frame()
    assert table[["nodes", "weight", "duration"]].to_numpy().tolist() == [[["z", "a"], 4, 4]]


def test_the_heaviest_cycle_comes_first_in_whichever_component():
    ring = [(k, k, (k + 1) % 4, 1) for k in range(4)]
    table = cyclemod.decompose(read([*ring, (0, 8, 9, 7), (1, 9, 8, 7)])).to_frame()
    assert table["weight"].tolist() == approx([7, 1])


def test_fractions_that_add_up_leave_no_dust():
    events = [(1, "a", "b", 0.1), (2, "a", "b", 0.2), (3, "b", "a", 0.3)]
    assert cyclemod.decompose(read(events)).to_frame()["closed"].tolist() == [True]


def test_any_amounts_rebuild_every_edge():
    rng = np.random.default_rng(0)
    events = zip(
        rng.random(300), *rng.integers(12, size=(2, 300)), rng.lognormal(0, 3, 300), strict=True
    )
    network = read(list(events))
    rebuilt = np.zeros((12, 12))
    for nodes, weight, closed in (
        cyclemod.decompose(network).to_frame()[["nodes", "weight", "closed"]].to_numpy()
    ):
        way = nodes + nodes[:closed]
        rebuilt[way[:-1], way[1:]] += weight
    assert rebuilt == approx(network.weights.toarray(), rel=1e-7)


def test_a_trip_may_last_exactly_as_long_as_the_bound():
    events = [(0.1, "a", "b", 1), (0.4, "b", "a", 1)]
    assert [len(cyclemod.decompose(read(events, within=most))) for most in (0.3, 0.299)] == [1, 0]


@pytest.mark.parametrize("seed", range(3))
def test_paths_give_the_routes_of_loop_erasure(seed):
    for rng in map(np.random.default_rng, range(40 * seed, 40 * seed + 40)):
        nodes, count = rng.integers(2, 12, 2)
        paths = [rng.integers(nodes, size=rng.integers(2, 12)).tolist() for _ in range(count)] * 2
        cycles = cyclemod.decompose(cyclemod.read_paths(paths))
        assert routes_in(cycles.to_frame()) == approx(Coins().walk(paths).routes())


def test_items_form_paths_that_break_where_events_do_not_join():
    for rng in map(np.random.default_rng, range(40)):
        events, paths, clock = [], [], iter(range(1000))
        for item in range(4):
            for piece in range(2):  # The two have no node in common.
                paths.append(
                    path := (5 * piece + rng.integers(5, size=rng.integers(2, 9))).tolist()
                )
                events += [(next(clock), *step, item) for step in pairwise(path)]
        network = read(rng.permutation(events), [*COLUMNS[:3], "token"], item="token")
        assert routes_in(cyclemod.decompose(network).to_frame()) == approx(
            Coins().walk(paths).routes()
        )


def test_an_items_events_of_one_instant_are_ordered_as_they_join():
    for rng in map(np.random.default_rng, range(60)):
        path = [9, *rng.integers(5, size=rng.integers(2, 30)).tolist()]
        days = np.sort(rng.integers(3, size=len(path) - 1))
        events = np.column_stack([days, path[:-1], path[1:], 0 * days])
        steps = read(rng.permutation(events), [*COLUMNS[:3], "token"], item="token").origin
        assert steps.continues[1:].all()


def test_an_item_carries_its_least_amount_round():
    sales = [(1, "a", "b", 10, 0), (2, "b", "c", 12, 0), (3, "c", "a", 11, 0)]
    table = cyclemod.decompose(read(sales, [*COLUMNS, "token"], item="token")).to_frame()
    assert table.loc[0, ["nodes", "weight", "closed"]].tolist() == [
        ["a", "b", "c"],
        approx(10),
        True,
    ]


@pytest.mark.parametrize(
    ("events", "share"),
    [
        ([(1, "a", "b", 1), (1, "b", "a", 2), (2, "a", "c", 1)], 0.75),
        ([(1, "a", "b", 1), (1, "c", "d", 1), (1, "a", "a", 1)], 0),
    ],
)
def test_ties_share_an_instant_and_a_node(events, share):
    assert read(events).origin.tied_share == share


def test_too_many_pieces_are_refused_before_they_are_followed(monkeypatch):
    monkeypatch.setattr(limits, "TRACED_MOVES", 1000)
    monkeypatch.delattr(tracing.kernels, "follow")
    small = [(k, "payer", 0, 1) for k in range(50)]
    together = [(50 + k, k, k + 1, 50) for k in range(50)]
    with pytest.raises(cyclemod.InputError, match="too many pieces to trace"):
        cyclemod.decompose(read(small + together))
