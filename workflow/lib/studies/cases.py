"""A study's first stage: generate an input, or read it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from cyclemod import Trajectories, datasets
from cyclemod.cycles.network import Network
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError, check_choice
from studies.families import FAMILIES
from studies.inputs import read_source
from studies.records import Case, Settings

#: Graphs whose groups show in their nodes' names, each with the part of a name that tells.
_NAMED: dict[str, tuple[Callable[..., Network], Callable[[str], str] | None]] = {
    "barbell": (datasets.barbell, lambda name: name[0]),
    "wheel_switch": (datasets.wheel_switch, lambda name: name[0]),
    "false_module": (datasets.false_module, lambda name: name[0]),
    "ring_chain": (datasets.ring_chain, lambda name: name.partition(".")[0]),
    "two_cycles": (datasets.two_cycles, None),
}


def generate(kind: str, seed: int = 0, **parameters: Any) -> Case:
    check_choice("the kind to generate", kind, [*_NAMED, "planted", *FAMILIES])
    try:
        if kind in FAMILIES:
            return FAMILIES[kind](np.random.default_rng(seed), **parameters)
        if kind == "planted":
            network, groups = datasets.planted(seed=seed, **parameters)
            return Case(network, groups[None])
        build, group_of = _NAMED[kind]
        network = build(**parameters)
    except TypeError as error:
        raise InputError(f"cannot generate a {kind}: {error}") from None
    if group_of is None:
        return Case(network)
    return Case(
        network, np.unique(list(map(group_of, network.nodes)), return_inverse=True)[1][None]
    )


def generated(how: Settings, seeds: list[int]) -> list[Case]:
    """A random network is drawn afresh for each seed, unless it has a seed of its own."""
    is_random = how["kind"] not in _NAMED and "seed" not in how
    return [
        generate(**how | {"seed": how.get("seed", seed)})
        for seed in (seeds if is_random else seeds[:1])
    ]


def read_cases(source: Settings) -> list[Case]:
    """The seed makes the states of measurements, so they are read for each unless it is given."""
    first, *others = [{"seed": seed} | source["read"] for seed in source.get("seeds", ())] or [
        source["read"]
    ]
    cases = [Case(data := read_source(source | {"read": first}))]
    if isinstance(data, Trajectories) and data.codebook and "seed" not in source["read"]:
        cases += [Case(read_source(source | {"read": options})) for options in others]
    return list(map(_largest_component, cases)) if source["component"] == "largest" else cases


def _largest_component(case: Case) -> Case:
    """Cut a network that was read to its largest strong component."""
    if not isinstance(network := case.data, Network) or data_of(network).own_source:
        raise InputError("component: largest is for networks, not for sequences, events or paths")
    kept = network.walk.components.members(0)
    return Case(replace(network, nodes=network.nodes[kept], weights=network.weights[kept][:, kept]))


def edge_table(network: Network) -> pd.DataFrame:
    edges, names = network.weights.tocoo(), network.nodes
    return pd.DataFrame(
        {"source": names[edges.row], "target": names[edges.col], "weight": edges.data}
    )
