"""From the rows of an edge list that has times, to the events behind its network."""

from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.messages import warn
from cyclemod._utils.words import counted, percent
from cyclemod.cycles.network import Names, Network, name_array, natural_order
from cyclemod.cycles.steps import Steps
from cyclemod.cycles.tracing import DIGITS
from cyclemod.data.recorded.order import in_order
from cyclemod.errors import InputError
from cyclemod.io.networks.edges import Edges
from cyclemod.io.recorded.durations import length_of, periods_of
from cyclemod.io.tables.times import Times
from cyclemod.options import NetworkOptions

#: Ties that hold more of the weight than this may hide many round trips.
_MANY_TIES = 0.1


def with_events(
    network: Network, edges: Edges, rows: tuple[Ints, Ints, Floats], options: NetworkOptions
) -> Network:
    """`rows` has the sources and the targets, as positions in `edges.names`, and the amounts."""
    assert edges.times is not None
    (sources, targets, amounts), (times, unit) = rows, edges.times
    place = places_in(network, edges.names)
    within = length_of("--within", options.within, Times(times, unit)) if options.within else np.inf
    events = Steps(len(network), place[sources], place[targets], amounts, None, times, within, unit)
    if edges.items is not None:
        items = name_array(edges.items[1])
        order = natural_order(items)
        carriers = np.argsort(order).astype(np.int32)[edges.items[0]]
        events = replace(events, carriers=carriers, items=items[order])
    notes = []
    if empty := int(np.count_nonzero(amounts == 0)):
        events = events.at(amounts > 0)
        notes.append(f"Left out {counted(empty, 'event')} with an amount of 0.")
    check_steps(events, "event")
    if options.period:
        periods, names = periods_of(options.period, Times(events.times, unit))
        limits.check("periods times nodes", len(names) * len(network), limits.NODES_IN_PERIODS)
        events = replace(events, periods=periods, period_names=name_array(names))
    events = in_order(events)
    return replace(network, notes=(*network.notes, *notes, *_described(events)), origin=events)


def places_in(network: Network, names: Sequence[Hashable] | Names) -> Ints:
    """Return the position of each name in the network."""
    return network.labels.get_indexer(name_array(names)).astype(np.int32)


def check_steps(steps: Steps, noun: str) -> None:
    limits.check(f"{noun}s", len(steps), limits.RECORDED_STEPS)
    if not len(steps):
        raise InputError(f"there is no {noun} with a weight above 0")
    largest = steps.amounts.max()
    if not 1e-250 < largest < 1e250:
        raise InputError("the weights are too extreme to trace; use another unit")
    if tiny := np.count_nonzero(steps.amounts < largest * 10.0**-DIGITS):
        warn(
            f"Weights are traced to {DIGITS} digits of the largest, which is {largest:g}. "
            f"{tiny:,} of them are smaller than that, and were rounded up."
        )


def without_loops(network: Network) -> Network:
    """Drop the self-loops from a network, and from the steps behind it."""
    network = network.without_loops()
    if not isinstance(steps := network.origin, Steps):
        return network
    if not network.weights.nnz:
        raise InputError("every step stays at its node, so --loops drop leaves nothing")
    return replace(network, origin=steps.at(steps.sources != steps.targets))


def _described(events: Steps) -> list[str]:
    unit = f" Durations are in {events.unit}." if events.unit else ""
    ties = f"{percent(events.tied_share)} of the weight lies in ties of time"
    if events.items is None:
        ties += ": events at one node and one instant, which do not feed each other."
        if events.tied_share > _MANY_TIES:
            warn(f"{ties} Round trips through them are missed; finer times would show those.")
        return [f"Traced {counted(len(events), 'event')}.{unit} {ties}"]
    assert events.carriers is not None
    breaks = int(np.count_nonzero(~events.continues[1:] & (np.diff(events.carriers) == 0)))
    return [
        f"Followed {counted(len(events.items), 'item')} through {counted(len(events), 'event')}."
        f"{unit} Their paths have {counted(breaks, 'break')}, where an event does not start at the "
        f"end of the last. {ties}: an item's events of one instant, which are ordered as they join."
    ]
