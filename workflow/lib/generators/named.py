"""The paper's graphs and a chain of rings, whose groups show in their nodes' names."""

from collections.abc import Callable

import numpy as np

from cyclemod import Network, datasets
from studies.records import Case


def _labelled(network: Network, group_of: Callable[[str], str] = lambda name: name[0]) -> Case:
    groups = np.unique(list(map(group_of, network.nodes)), return_inverse=True)[1]
    return Case(network, groups[None])


def barbell(n: int, epsilon: float) -> Case:
    return _labelled(datasets.barbell(n, epsilon))


def wheel_switch(n: int, p: float) -> Case:
    return _labelled(datasets.wheel_switch(n, p))


def false_module(size: int) -> Case:
    return _labelled(datasets.false_module(size))


def ring_chain(sizes: list[int], epsilon: float) -> Case:
    return _labelled(datasets.ring_chain(sizes, epsilon), lambda name: name.partition(".")[0])


def two_cycles() -> Case:
    return Case(datasets.two_cycles())
