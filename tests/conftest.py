import json
import re
from pathlib import Path

import pandas as pd
import pytest
from browsers import browser, open_page  # noqa: F401
from typer.testing import CliRunner

import cyclemod
from cyclemod.cli import app
from cyclemod.datasets import planted

ROOT = Path(__file__).parents[1]
STORED = ROOT / "tests" / "stored"
#: Barbell(3, 0.1).
TRIANGLES = "a,b,1\nb,c,1\nc,a,1\nx,y,1\ny,z,1\nz,x,1\na,x,0.1\nx,a,0.1\n"
HOSTILE = ["</script><script>alert(1)</script>", "=1+1", "$x_1$", "$\\oops{$", "{{7*7}}", "東京"]


def pytest_collection_modifyitems(items):
    """Start the workflow's tests first. They take longest, and would else run alone at the end."""
    items.sort(key=lambda item: item.path.parent != ROOT / "tests" / "workflow")


class Run:
    """The outcome of one command."""

    def __init__(self, outcome, folder):
        self.status, self.message, self.folder = outcome.exit_code, outcome.stderr, folder
        self.printed = outcome.stdout

    def table(self, name):
        assert self.status == 0, self.message
        options = {"dtype": {"node": str}, "keep_default_na": False, "na_values": [""]}
        return pd.read_csv(self.folder / f"{name}.csv", **options)

    @property
    def nodes(self):
        return self.table("nodes").set_index("node")

    @property
    def summary(self):
        assert self.status == 0, self.message
        text = (self.folder / "summary.json").read_text(encoding="utf-8")
        return json.loads(text, parse_constant=pytest.fail)

    def contents(self):
        """Every file, but for the line of the report that quotes the command."""
        quote = re.compile(rb'<pre id="recipe">.*')
        return {path.name: quote.sub(b"", path.read_bytes()) for path in self.folder.iterdir()}


@pytest.fixture
def file(tmp_path):
    def write(content, name="input.csv"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return write


@pytest.fixture
def run(tmp_path):
    def invoke(*arguments, out="out", stdin=None, command="run"):
        line = [command, *map(str, arguments), "-o", str(tmp_path / out)]
        return Run(
            CliRunner().invoke(app, line, input=stdin, catch_exceptions=False), tmp_path / out
        )

    return invoke


@pytest.fixture
def flights():
    return ROOT / "resources" / "flights-airport.csv"


@pytest.fixture
def hostile(file):
    """TRIANGLES, with names that pages, plots and spreadsheets would like to run."""
    return file(TRIANGLES.translate(dict(zip(b"axbycz", HOSTILE, strict=True))))


@pytest.fixture(scope="session")
def large():
    """Cycles and true groups of a network that is too large for the dense solvers."""
    network, groups = planted(3000)
    return cyclemod.decompose(network, steps=10**6), groups
