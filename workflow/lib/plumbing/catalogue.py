"""What a config can name, and the module that has the function of each name.

A job imports only the modules that it needs, so an edit to another one does not rerun it.
"""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def _homes(package: str, **names: str) -> dict[str, str]:
    return {name: f"{package}.{home}" for home, own in names.items() for name in own.split()}


GENERATORS = _homes(
    "generators",
    named="barbell wheel_switch false_module ring_chain two_cycles",
    families="planted uneven decoys one_way rings nested",
    structureless="structureless",
    chains="triangles biased_ring reversible changed_rate hidden_levels",
    series="lorenz two_centres driven_ring one_well limit_cycle",
    events="changing_sides hidden_rings",
)
#: Methods that are not the library's. `labels` gives the known groups themselves.
PEERS = _homes(
    "peers",
    networks="infomap leiden pygenstability gpcca graph_tool",
    series="hmmlearn pcca",
    known="labels",
)
MEASURES = _homes(
    "measures",
    sampling="exact decomposition flow",
    intervals="bootstrap irreversibility",
    returns="verdict circulation rings",
    kinetics="turns hidden_chain timescale",
    change="moves redraw changed_rate",
)


def function(catalogue: dict[str, str], name: str) -> Callable[..., Any]:
    found: Callable[..., Any] = getattr(import_module(catalogue[name]), name)
    return found


def files(catalogue: dict[str, str], *names: str) -> list[str]:
    return [f"workflow/lib/{catalogue[name].replace('.', '/')}.py" for name in names]
