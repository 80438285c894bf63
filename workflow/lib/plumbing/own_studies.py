"""The paper's sweeps, written as a user would write a study.

Their names begin with an underscore, which a user's cannot.
"""

from common.settings import Settings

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
