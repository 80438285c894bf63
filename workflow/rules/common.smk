import os
import re
import sys
from pathlib import Path

from filelock import FileLock, Timeout
from snakemake.exceptions import WorkflowError
from snakemake.io import local
from snakemake.logging import logger

# Not `workflow.basedir`, which is the importing workflow's when this one is a module.
ROOT = Path(str(workflow.current_basedir)).resolve().parents[1]

# The rules and their jobs run the sources that are hashed, whichever cyclemod is installed.
PATHS = [str(ROOT / "src"), str(ROOT.joinpath("workflow", "lib")), str(ROOT / "scripts")]
sys.path[:0] = PATHS[:2]
os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [*PATHS, os.getenv("PYTHONPATH")])))

from cyclemod import METHODS, InputError
from plumbing import console, manifest, own_studies
from plumbing.catalogue import PEERS
from plumbing.digests import PUBLIC, Digests, sha256
from plumbing.project import GENERATED, INDEX, MANIFEST, Project

if Path("config.yaml").exists():

    configfile: "config.yaml"

elif not config:

    configfile: ROOT / "config.yaml"


# What a workflow that imports this one puts before its results.
PREFIX = workflow.modifier.path_modifier.replace_prefix("results").removesuffix("results")

try:
    PROJECT = Project(config, PREFIX)
except InputError as error:
    raise WorkflowError(f"The configuration is not valid: {error}") from None

for study, causes in PROJECT.skipped.items():
    for cause in causes:
        logger.warning(f"Warning from the study {study}: {cause}")

DIGESTS = Digests()
ENVIRONMENT = str(ROOT.joinpath("envs", "cyclemod.yaml"))
PEERS_ENVIRONMENT = str(ROOT.joinpath("envs", "peers.yaml"))
# Work waits for the kernels, so that jobs do not all compile them at once.
COMPILED = "results/work/compiled"


def birth_of_records():
    """Return a file as old as Snakemake's records, which alone show that a param has changed.

    Results that are older, as when they are restored without .snakemake, cannot be trusted.
    """
    path = Path(".snakemake", "cyclemod.birth").resolve()
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        path.write_text(os.urandom(8).hex())
    return str(path)


RUN_LOCK = FileLock(Path(".snakemake", "cyclemod.lock").resolve(), blocking=False)


def lock_working_directory():
    try:
        RUN_LOCK.acquire()
    except Timeout:
        raise WorkflowError("Another run is at work in this directory.") from None


def code(script, *more, chosen=lambda *wildcards: ()):
    """Hash a script with all that it imports, and with the files that a job's settings choose."""
    return lambda wildcards: DIGESTS.of_code(f"scripts/{script}.py", *more, *chosen(*wildcards))


def hashes(paths):
    """Hash users' files. Snakemake itself watches those that a rule makes."""
    made = {path for path in paths for rule in workflow.rules if rule.is_producer(path)}
    return {path: sha256(path) for path in paths if path not in made and Path(path).exists()}


def users_files(files):
    """Keep a module's prefix off the paths that the config gives."""
    return lambda wildcards: list(map(local, files(*wildcards)))


def content_of(files):
    return lambda wildcards: hashes(files(*wildcards))


def any_of(names):
    return "|".join(map(re.escape, names)) or "(?!)"


def memory(factor):
    """Allow for Python, and for so many times the size of the inputs."""
    return lambda wildcards, input: 1000 + int(factor * input.size_mb)


def by_wildcards(method):
    """Call a method of the project with a job's wildcards, in their order."""
    return lambda wildcards: method(*wildcards)


def notebook_digest(wildcards):
    notebook, example = f"notebooks/{wildcards.name}.ipynb", "resources/flights-airport.csv"
    return DIGESTS.of_code(notebook, example, *PUBLIC.values())


def manifest_settings(wildcards):
    inputs = hashes(PROJECT.all_files())
    return manifest.commit() | dict(config=PROJECT.config, inputs=inputs)


def index_digest(wildcards):
    return DIGESTS.of_code("scripts/draw/write_index.py", *ROOT.glob("workflow/report/*.rst"))


def figure_files(*names):
    """Declare each figure as a PNG, which goes into the report, and as a PDF."""
    files = {f"{name}_pdf": f"results/figures/{name}.pdf" for name in names}
    for name in names:
        files[name] = picture(f"results/figures/{name}.png", name, "Figures", figure=name)
    return files


def picture(path, caption, category, **labels):
    return report(path, caption=f"../report/{caption}.rst", category=category, labels=labels)


def table_file(path):
    return report(path, category="Tables", labels={"table": Path(path).name})


def result_folder(name):
    """Declare every file of one network's results. Some of the pictures go into the report."""
    files = {Path(path).name: path for path in PROJECT.result_files(name)}
    for stem in ("modules", "spectrum", "series"):
        if path := files.get(f"{stem}.png"):
            files[f"{stem}.png"] = picture(path, stem, "Networks", network=name, file=stem)
    return dict(summary=files.pop("summary.json"), others=list(files.values()))


PAPER = PROJECT.config.get("paper")
PAPER_FIGURES = [f"figure{number}" for number in range(1, 8)]
SWEEP_FIGURES = [
    *("wheel_thresholds", "wheel_phases", "wheel_limit"),
    *("answer_shares", "convergence", "barbell_steps"),
]
TABLES = {
    key: f"results/tables/{name}.csv"
    for key, name in dict(
        weights="exact_weights",
        answers="exact_answers",
        shares="answer_shares",
        convergence="convergence",
        needed="barbell_steps",
        curves="wheel_curves",
        switches="wheel_switches",
        phases="wheel_phases",
        limit="wheel_limit",
        table1="table1",
    ).items()
}

NETWORK_TARGETS = [path for name in PROJECT.networks for path in PROJECT.result_files(name)]
STUDY_TARGETS = PROJECT.study_files(*PROJECT.users_studies())
FIGURE_TARGETS, PAPER_TARGETS = [], []
if PAPER:
    GRAPHS = {name: title for name, (title, _) in own_studies.paper_graphs(PAPER).items()}
    SHOWN_WHEELS = {f"wheel_10_{p}": p for p in (PAPER["wheel"]["p"][0], PAPER["wheel"]["p"][-1])}
    DRAWN_GRAPHS = ["barbell", "false_module", "two_cycles", *SHOWN_WHEELS]
    FIGURE_TARGETS = list(map(str, figure_files(*PAPER_FIGURES, *SWEEP_FIGURES).values()))
    PAPER_TARGETS = [
        *FIGURE_TARGETS,
        *TABLES.values(),
        *PROJECT.study_files("_paper"),
        *expand("results/claims.{kind}", kind=["csv", "html"]),
        *expand("results/graphs/{graph}.csv", graph=GRAPHS),
        *expand("results/notebooks/{name}.html", name=["barbell_tour", "your_own_network"]),
    ]
ALL_TARGETS = [*NETWORK_TARGETS, *STUDY_TARGETS, *PAPER_TARGETS, MANIFEST]


wildcard_constraints:
    study=r"[^/]+",
    input=r"[^/]+",
    network=r"[^/]+",
    shard=r"\d+",
