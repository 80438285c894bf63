"""The maximizers' answers, kept because several methods and a scan ask for the same ones."""

from weakref import WeakKeyDictionary

from cyclemod._utils.arrays import Ints
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.modules.optimize.maximize import (
    Objective,
    Search,
    maximize_explicit,
    maximize_factored,
)
from cyclemod.walk.steady import Walk

_known: WeakKeyDictionary[CommunicationGraph | Walk, dict[object, Ints]] = WeakKeyDictionary()


def best_qbar(graph: CommunicationGraph, search: Search) -> Ints:
    known = _known.setdefault(graph, {})
    if search not in known:
        known[search] = maximize_factored(Objective.of(graph), search)
    return known[search].copy()


def best_q(walk: Walk, component: int, search: Search) -> Ints:
    known, key = _known.setdefault(walk, {}), (component, search)
    if key not in known:
        flow = walk.block(component)
        known[key] = maximize_explicit((flow + flow.T) / 2, flow.sum(axis=1), search)
    return known[key].copy()
