import ast
import fcntl
import os
import re
import sys
from functools import cache
from pathlib import Path

import jsonschema
import yaml
from snakemake.exceptions import WorkflowError

ROOT = Path(workflow.basedir)
ENVIRONMENT = str(ROOT.joinpath("envs", "cyclemod.yaml"))
PEERS_ENVIRONMENT = str(ROOT.joinpath("envs", "peers.yaml"))
SOURCES = [ROOT / "src", ROOT.joinpath("workflow", "lib")]

# Jobs run the sources that the rules watch, whichever cyclemod is installed.
os.environ.update(
    PYTHONPATH=os.pathsep.join(filter(None, [*map(str, SOURCES), os.getenv("PYTHONPATH")]))
)
sys.path.insert(0, str(SOURCES[0]))

from cyclemod.options import AnalysisOptions, NetworkOptions, SamplingOptions


def check_config():
    """Name every fault at once; a misspelt key is both unknown and, often, missing."""
    schema = yaml.safe_load(ROOT.joinpath("workflow", "schemas", "config.schema.yaml").read_text())
    schema["$defs"] |= dict(
        read=NetworkOptions.schema(),
        sampling=SamplingOptions.schema("threads"),
        analysis=AnalysisOptions.schema("threads", "nodes", "partition", "cores"),
    )
    validator = jsonschema.Draft202012Validator(schema)
    faults = [
        f"{error.json_path.removeprefix('$').removeprefix('.') or 'top level'}: {error.message}"
        for error in validator.iter_errors(config)
    ]
    if faults:
        raise WorkflowError("\n  ".join(["The configuration is not valid:", *faults]))


def lock_working_directory():
    Path(".snakemake").mkdir(exist_ok=True)
    lock = os.open(Path(".snakemake", "cyclemod.lock"), os.O_CREAT | os.O_WRONLY)
    try:
        fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise WorkflowError("Another run is at work in this directory.") from None


@cache
def imported_by(path):
    names = []
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module:
            names += [node.module, *(f"{node.module}.{name.name}" for name in node.names)]
    stems = [top.joinpath(*name.split(".")) for top in SOURCES for name in names]
    files = [file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py")]
    if path.parent.name == "methods":  # They are imported by their names.
        files += path.parent.glob("*.py")
    return [file for file in files if file.is_file()]


def code_of(script):
    """List the lock and the library files that a script imports, directly or not.

    Snakemake does not follow imports. With these as inputs, an edit reruns just what it affects.
    """
    return code_behind(ROOT.joinpath("scripts", f"{script}.py"))


def code_behind(path):
    found, waiting = set(), [path]
    while waiting:
        fresh = set(imported_by(waiting.pop())) - found
        found |= fresh
        waiting += fresh
    return sorted(os.path.relpath(file) for file in [*found, ROOT / "envs" / "requirements.txt"])


def library(pattern):
    return sorted(os.path.relpath(file) for top in SOURCES for file in top.rglob(pattern))


def network_setting(key):
    return lambda wildcards: NETWORKS[wildcards.network].get(key, {})


def shard_settings(wildcards):
    entry = NETWORKS[wildcards.network]
    return dict(read=entry.get("read", {}), sampling=entry["sampling"], shards=entry["shards"])


def shard_files(wildcards):
    shards = range(NETWORKS[wildcards.network]["shards"])
    return [f"results/work/shards/{wildcards.network}/{shard}.npz" for shard in shards]


def networks_pattern(sharded):
    names = [name for name, entry in NETWORKS.items() if ("shards" in entry) == sharded]
    return "|".join(map(re.escape, names)) or "(?!)"


def paper_graphs():
    """Return the title, the generator and its arguments for each graph, by file name."""
    n, epsilon = PAPER["barbell"]["n"], PAPER["barbell"]["epsilon"]
    graphs = {
        "barbell": (f"Barbell({n}, {epsilon})", dict(kind="barbell", n=n, epsilon=epsilon)),
        "false_module": ("False module", dict(kind="false_module", **PAPER["false_module"])),
        "two_cycles": ("Two cycles", dict(kind="two_cycles")),
    }
    for n in PAPER["wheel"]["sizes"]:
        for p in PAPER["wheel"]["p"]:
            graphs[f"wheel_{n}_{p}"] = (f"Wheel({n}, {p})", dict(kind="wheel_switch", n=n, p=p))
    return graphs


def comparison_cases():
    """Return the family and its arguments for each generated network, by file name."""
    cases = {
        f"uneven_{mixing}": dict(family="uneven", mixing=mixing) for mixing in COMPARISON["mixing"]
    }
    return cases | {family: dict(family=family) for family in ("decoys", "rings", "nested")}


def case_path(case, seed):
    folder = "labelled" if case in LABELLED else f"generated/{seed}"
    return f"results/work/comparison/{folder}/{case}.npz"


def case_file(wildcards):
    return case_path(wildcards.case, wildcards.seed)


def comparison_runs():
    """Return the files of each network and seed, and the keys of its rows in the table."""
    cases = GENERATED | {name: dict(family=name) for name in LABELLED}
    return [
        dict(
            case=case_path(case, seed),
            answers=[
                f"results/work/comparison/{who}/{case}/{seed}.json" for who in ("ours", "peers")
            ],
            keys=dict(family=keys["family"], mixing=keys.get("mixing"), seed=seed),
        )
        for case, keys in cases.items()
        for seed in COMPARISON["seeds"]
    ]


def labelled_files(wildcards):
    entry = LABELLED[wildcards.case]
    return dict(network=entry["path"], labels=entry.get("labels", entry["path"]))


def titles(graphs):
    return {name: GRAPHS[name][0] for name in graphs}


def figure_files(*names):
    """Declare each figure as a PNG, which goes into the report, and as a PDF."""
    files = {f"{name}_pdf": f"results/figures/{name}.pdf" for name in names}
    for name in names:
        files[name] = report(
            f"results/figures/{name}.png",
            caption=f"../report/{name}.rst",
            category="Figures",
            labels={"figure": name},
        )
    return files


def table_file(path):
    return report(path, category="Tables", labels={"table": Path(path).name})


check_config()
NETWORKS = config.get("networks", {})
NETWORK_TARGETS = expand("results/networks/{network}/summary.json", network=NETWORKS)

PAPER = config.get("paper")
PAPER_FIGURES = [f"figure{number}" for number in range(1, 8)]
SWEEP_FIGURES = ["wheel_thresholds", "answer_shares", "convergence", "barbell_steps"]
PAPER_TARGETS = []
if PAPER:
    GRAPHS = paper_graphs()
    SEEDS, STEPS = sorted(PAPER["seeds"]), sorted(PAPER["steps"])
    SHOWN_WHEELS = {f"wheel_10_{p}": p for p in (PAPER["wheel"]["p"][0], PAPER["wheel"]["p"][-1])}
    PAPER_TARGETS = [
        "results/claims.csv",
        "results/claims.html",
        *expand("results/figures/{name}.png", name=PAPER_FIGURES + SWEEP_FIGURES),
        *expand("results/notebooks/{name}.html", name=["barbell_tour", "your_own_network"]),
    ]

LORENZ = config.get("lorenz")
LORENZ_TARGETS = ["results/lorenz/summary.json"] if LORENZ else []

COMPARISON = config.get("comparison")
if COMPARISON:
    GENERATED, LABELLED = comparison_cases(), COMPARISON.get("networks", {})
    if clash := {"uneven", *GENERATED} & set(LABELLED):
        raise WorkflowError(f"comparison.networks: {min(clash)!r} is a generated network's name")

# Work waits for the kernels, so that jobs do not all compile them at once.
COMPILED = ancient("results/work/compiled")


wildcard_constraints:
    seed=r"\d+",
    n=r"\d+",
    network=r"[^/]+",
    case=r"[^/]+",
    shard=r"\d+",
