"""What the manual shows must keep working, so its examples are run, each page's in order."""

import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
import yaml
from conftest import ROOT, TRIANGLES

import cyclemod
from plumbing.config import checked

#: That page's commands set up machines and run the whole workflow, which has tests of its own.
WORKFLOW = ROOT / "docs" / "workflow.md"
PAGES = [ROOT / "README.md", *sorted(set(ROOT.glob("docs/*.md")) - {WORKFLOW})]
SETUP = re.compile(r"(?m)^(make|pip) .*")


def examples(page, languages="sh|python"):
    """Return the language and the code of each block, and of each whole command in the prose."""
    text = page.read_text(encoding="utf-8")
    found = re.finditer(rf"(?ms)^```({languages})\n(.*?)^```|`(cyclemod [^`]* -o [a-z]+)`", text)
    return [(block[1] or "sh", block[2] or block[3]) for block in found]


@pytest.fixture
def users_folder(tmp_path):
    """The files that the examples take for the reader's own."""
    rng = np.random.default_rng(0)
    (tmp_path / "edges.csv").write_text(TRIANGLES)
    (tmp_path / "payments.csv").write_text("from,to,date\na,b,2024-01-30\nb,a,2024-01-31\n")
    (tmp_path / "resources").symlink_to(ROOT / "resources")
    tree = [f'{1 + k // 3}:{1 + k % 3} 0.1 "{node}" {k + 1}' for k, node in enumerate("abcxyz")]
    (tmp_path / "infomap.tree").write_text("\n".join(tree))
    places = {"node": list("abcxyz"), "region": list("NNNSSS"), "lon": range(6), "lat": [1, 3] * 3}
    pd.DataFrame(places).to_csv(tmp_path / "airports.csv", index=False)
    for name in ("series", "runs", "md", "new", "control", "treated"):
        level = np.cumsum(rng.random(1000) < 0.02) % 2
        x, y = level * 5 + rng.normal(size=(2, 1000))
        table = pd.DataFrame({"run": 0, "x": x, "y": y, "phi": 20 * x, "psi": 20 * y})
        table.to_csv(tmp_path / f"{name}.csv", index=False)
    np.savetxt(tmp_path / "states.txt", level, "%d")
    (tmp_path / "results" / "inputs").mkdir(parents=True)
    cyclemod.datasets.lorenz(2000).to_csv(tmp_path / "results/inputs/lorenz.csv", index=False)
    return tmp_path


@pytest.mark.parametrize("page", list(filter(examples, PAGES)), ids=lambda page: page.name)
def test_the_examples_run(page, users_folder, run):
    if "compare control treated" in page.read_text(encoding="utf-8"):
        for name in ("control", "treated"):
            assert run(users_folder / "edges.csv", "--exact", out=name).status == 0
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    options = {"cwd": users_folder, "env": os.environ | {"PATH": path, "MPLBACKEND": "agg"}}
    script = ""
    for language, code in examples(page):
        if language == "python":  # A block may use the names of those above it.
            script += code
        else:
            commands = f"set -e -o pipefail\n{SETUP.sub('', code)}"
            script += (
                f"import subprocess\nsubprocess.run(['bash', '-c', {commands!r}], check=True)\n"
            )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr


def test_the_workflows_configs_are_valid():
    found = [*examples(WORKFLOW, "yaml"), *examples(WORKFLOW.with_name("studies.md"), "yaml")]
    configs = [code for language, code in found if language == "yaml"]
    assert len(configs) == 2
    for text in configs:
        assert checked(yaml.safe_load(text)) == yaml.safe_load(text)


def test_the_manual_lists_every_public_name():
    table = (
        (ROOT / "docs" / "python.md").read_text(encoding="utf-8").split("## The public names")[1]
    )
    assert [name for name in cyclemod.__all__ if f"`{name}" not in table] == []


@pytest.mark.parametrize("page", [*PAGES, WORKFLOW, ROOT / "CONTRIBUTING.md"], ids=lambda p: p.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        linked = page.parent / target if target else page
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", linked.read_text(encoding="utf-8"))
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]
