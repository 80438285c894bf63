"""The paper's sweeps and the comparison, written as a user would write a study.

Their names begin with an underscore, which a user's cannot.
"""

from typing import Any

from cyclemod.errors import InputError
from cyclemod.options import DEFAULT_METHODS, FEWEST_NULLS, PAPER_METHODS, TITLES

Settings = dict[str, Any]

PEERS = {
    "infomap": "Infomap",
    "leiden": "Leiden",
    "pygenstability": "PyGenStability",
    "gpcca": "GPCCA (given m)",
    "graph_tool": "graph-tool",
}
#: The strongest peers also get the weights that `auto` works on.
_ALSO_TEMPERED = ("infomap", "leiden")
#: The paper also holds the two maximizers to two modules.
VARIANTS: dict[str, Settings] = {
    "CMSM": {"method": "cmsm"},
    "Q̄-max": {"method": "qbar"},
    "Q-max": {"method": "q"},
    "Q̄-max, m = 2": {"method": "qbar", "modules": 2},
    "Q-max, m = 2": {"method": "q", "modules": 2},
}
#: The steps that a trajectory needs are found to within this factor, four to a decade.
_STEP_FACTOR = 10**0.25


def paper_graphs(paper: Settings) -> dict[str, tuple[str, Settings]]:
    """Return each graph's title, and how to generate it."""
    n, epsilon = paper["barbell"]["n"], paper["barbell"]["epsilon"]
    graphs = {
        "barbell": (f"Barbell({n}, {epsilon})", {"kind": "barbell", "n": n, "epsilon": epsilon}),
        "false_module": ("False module", {"kind": "false_module", **paper["false_module"]}),
        "two_cycles": ("Two cycles", {"kind": "two_cycles"}),
    }
    for n in paper["wheel"]["sizes"]:
        for p in paper["wheel"]["p"]:
            graphs[f"wheel_{n}_{p}"] = (
                f"Wheel({n}, {p})",
                {"kind": "wheel_switch", "n": n, "p": p},
            )
    return graphs


def paper_study(paper: Settings) -> Settings:
    """Every method on every graph: on exact weights, and after T steps of one trajectory."""
    return {
        "inputs": {name: {"generate": how} for name, (_, how) in paper_graphs(paper).items()},
        "steps": [*paper["steps"], "exact"],
        "seeds": paper["seeds"],
        "sampling": {"decomposition": "trajectory"},
        "analysis": {"seed": 0},  # Only the sample varies.
        "methods": VARIANTS,
    }


def bridge_study(paper: Settings) -> Settings:
    """The cycles of ever weaker barbells after ever more steps."""
    n, steps = paper["barbell"]["n"], [max(paper["steps"])]
    while (fewer := round(steps[-1] / _STEP_FACTOR)) > 2 * n:
        steps.append(fewer)
    inputs = {
        str(epsilon): {"generate": {"kind": "barbell", "n": n, "epsilon": epsilon}}
        for epsilon in paper["barbell"]["epsilons"]
    }
    return paper_study(paper) | {"inputs": inputs, "steps": [*steps, "exact"], "methods": {}}


def comparison_study(comparison: Settings) -> Settings:
    inputs: Settings = {
        f"uneven_{mixing}": {"generate": {"kind": "uneven", "mixing": mixing}}
        for mixing in comparison["mixing"]
    }
    inputs |= {kind: {"generate": {"kind": kind}} for kind in ("decoys", "rings", "nested")}
    inputs["decoys"]["analysis"] = {"nulls": FEWEST_NULLS}
    for name, entry in comparison.get("networks", {}).items():
        if name in ("uneven", *inputs):
            raise InputError(f"comparison.networks: {name!r} is a generated network's name")
        column = f":{entry['column']}" if "column" in entry else ""
        labels = entry.get("labels", entry["path"]) + column
        inputs[name] = entry | {"labels": labels, "component": "largest"}
    methods = _compared_methods(comparison)
    return {"inputs": inputs, "seeds": comparison["seeds"], "methods": methods, "timed": True}


def _compared_methods(comparison: Settings) -> Settings:
    methods: Settings = {TITLES[method]: {"method": method} for method in DEFAULT_METHODS}
    for method in PAPER_METHODS:
        methods[f"{TITLES[method]}, scale auto"] = {"method": method, "scale": "auto"}
    for peer, title in PEERS.items():
        methods[title] = {"method": peer}
        if peer in _ALSO_TEMPERED:
            methods[f"{title}, tempered"] = {"method": peer, "tempered": True}
    methods[PEERS["pygenstability"]]["tries"] = comparison["pygenstability_tries"]
    block_model = methods.pop(PEERS["graph_tool"])
    if "graph_tool_python" in comparison:
        methods[PEERS["graph_tool"]] = block_model | {"python": comparison["graph_tool_python"]}
    return methods
