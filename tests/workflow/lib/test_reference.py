"""The reference check passes another machine's figures, and fails changed ones."""

import shutil

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from PIL import Image

from paper.reference import differences, update

X = np.linspace(0, 1, 21)


def draw(file, *, colours=("C0", "C3"), power=2, bars=(1, 3, 2), size=(5, 2.2), style=None):
    with matplotlib.rc_context(style):
        figure = Figure(figsize=size, layout="constrained")
        left, right = figure.subplots(1, 2)
        left.plot(X, X**power, color=colours[0], label="rising")
        left.plot(X, 1 - X, "o", markersize=3, color=colours[1], label="falling")
        left.set(title="(a) curves", xlabel="p", ylabel="weight")
        left.legend(loc="center left", frameon=False)
        right.bar(["one", "two", "three"], bars, color="grey")
        right.set(title="(b) bars")
        figure.savefig(file, dpi=200)


@pytest.fixture(scope="module")
def accepted(tmp_path_factory):
    results = tmp_path_factory.mktemp("results")
    for folder in ("tables", "figures"):
        (results / folder).mkdir()
    (results / "claims.csv").write_text("claim,verdict\na,reproduced\n")
    (results / "tables" / "weights.csv").write_text("cycle,weight\na,0.012468827\n")
    draw(results / "figures" / "first.png")
    draw(results / "figures" / "second.png", power=0.5)
    update(results, results / "reference")
    return results


@pytest.fixture
def results(accepted, tmp_path):
    return shutil.copytree(accepted, tmp_path / "results")


def faults(results):
    return list(differences(results, results / "reference"))


def faulty_files(results):
    return [fault.split()[0].rstrip(",") for fault in faults(results)]


def stored(results):
    files = (results / "reference").rglob("*.*")
    return {file.name: file.read_bytes() for file in files}


def test_a_run_agrees_with_its_own_small_reference(results):
    assert not faults(results)
    files = stored(results)
    assert set(files) == {"claims.csv", "weights.csv", "first.png", "second.png"}
    assert len(files["first.png"]) < 10_000


@pytest.mark.parametrize(
    "machine",
    [
        {"style": {"text.hinting": "no_hinting"}},
        {"style": {"text.hinting": "force_autohint", "path.snap": False}},
        {"style": {f"{part}.antialiased": False for part in ("text", "lines", "patch")}},
        {"style": {"font.size": 10.2}},
        {"style": {"savefig.transparent": True}},
        {"size": (5.02, 2.185)},
    ],
    ids=str,
)
def test_another_machine_passes(results, machine):
    file = results / "figures" / "first.png"
    before = file.read_bytes()
    draw(file, **machine)
    assert file.read_bytes() != before
    assert not faults(results)


@pytest.mark.parametrize(
    "change",
    [
        {"colours": ("C3", "C0")},
        {"colours": ("C2", "C3")},
        {"colours": ("none", "C3")},
        {"power": 4},
        {"bars": (2, 3, 1)},
        {"size": (5, 2.6)},
    ],
    ids=str,
)
def test_a_changed_figure_fails(results, change):
    draw(results / "figures" / "first.png", **change)
    assert faulty_files(results) == ["figures/first.png"]


def test_swapped_figures_fail(results):
    first, second = (results / "figures" / f"{name}.png" for name in ("first", "second"))
    content = first.read_bytes()
    second.replace(first)
    second.write_bytes(content)
    assert faulty_files(results) == ["figures/first.png", "figures/second.png"]


def test_blank_and_broken_figures_fail(results):
    Image.new("RGB", (1000, 440), "white").save(results / "figures" / "first.png")
    (results / "figures" / "second.png").write_bytes(b"no picture")
    assert faulty_files(results) == ["figures/first.png", "figures/second.png"]


def test_a_renamed_figure_fails_until_the_reference_is_updated(results):
    (results / "figures" / "first.png").rename(results / "figures" / "third.png")
    assert faults(results) == ["figures/first.png is missing", "figures/third.png has no reference"]
    update(results, results / "reference")
    assert not faults(results)


@pytest.mark.parametrize(
    ("weight", "expected"), [("0.012468828", []), ("0.012468927", ["tables/weights.csv"])]
)
def test_only_the_last_digits_of_a_table_may_change(results, weight, expected):
    (results / "tables" / "weights.csv").write_text(f"cycle,weight\na,{weight}\n")
    assert faulty_files(results) == expected


def test_an_unfinished_run_leaves_the_reference_alone(results):
    before = stored(results)
    (results / "claims.csv").unlink()
    with pytest.raises(FileNotFoundError):
        update(results, results / "reference")
    assert stored(results) == before
