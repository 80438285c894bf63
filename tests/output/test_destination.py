"""Inputs, killed runs, overlapping runs and places that cannot be written."""

import errno
import fcntl
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import TRIANGLES

from cyclemod._utils.atomic import clear_dead_stages, replacing, staging
from cyclemod._utils.locks import locked_folder
from cyclemod.options import METHODS, AnalysisOptions, OutputOptions
from cyclemod.output.destination import NO_INPUTS, Destination
from cyclemod.output.files import planned_files

QUICK = ("--exact", "--method", "q", "--nulls", 0)
KILLED = """
import os, sys
from pathlib import Path
from cyclemod.output.destination import NO_INPUTS, Destination

moves, replace = iter(range(int(sys.argv[2]), -1, -1)), Path.replace
Path.replace = lambda *paths: replace(*paths) if next(moves) else os.kill(os.getpid(), 9)
with Destination(Path(sys.argv[1]), NO_INPUTS).staged("summary.json", lambda: {"a"}) as stage:
    for name in ("b", "z", "summary.json"):
        (stage / name).write_text("killed")
"""


def write(folder, text, *names):
    """The summary lists the other files."""

    def earlier():
        summary = folder / "summary.json"
        return set(summary.read_text().split()) if summary.exists() else set()

    with Destination(folder, NO_INPUTS).staged("summary.json", earlier) as stage:
        for name in names:
            (stage / name).write_text(text)
        (stage / "summary.json").write_text(" ".join(names))


def texts(folder):
    return {path.name: path.read_text() for path in folder.iterdir()}


def test_no_input_is_lost_under_any_name(run, file, tmp_path, monkeypatch):
    network = file(TRIANGLES)
    first = run(network, *QUICK)
    before = first.contents()
    monkeypatch.chdir(tmp_path)
    Path("soft.csv").symlink_to("out/nodes.csv")
    Path("hard.csv").hardlink_to("out/nodes.csv")
    for path in ("out/../out/nodes.csv", "soft.csv", "hard.csv"):
        for flag, column in (("--nodes", ""), ("--partition", ":q"), ("--cores", ":q")):
            assert f"overwrite the input {path};" in run(network, flag, path + column).message
    assert "overwrite the input" in run("out/network.graphml").message
    assert first.contents() == before

    again = run("out/network.graphml", "--no-graphml", *QUICK)
    assert "network.graphml" not in again.summary["files"]
    assert again.contents()["network.graphml"] == before["network.graphml"]

    saved = Path("out/cycles.npz").stat()
    assert "cycles.npz" in run("out/cycles.npz", *QUICK[1:]).summary["files"]
    assert os.path.samestat(saved, Path("out/cycles.npz").stat())

    Path("out/nodes.csv").rename("out/moved_nodes.csv")
    Path("out/nodes.csv").symlink_to("moved_nodes.csv")
    assert "overwrite the input" in run("out", "out", command="compare").message
    Path("out/.cyclemod-unfinished-summary.json").touch()
    assert "not whole" in run("out", "out", command="compare", out="other").message


@pytest.mark.parametrize("method", METHODS)
def test_the_files_are_known_before_the_work(run, file, method):
    result = run(file(TRIANGLES), "--exact", "--method", method, "--nulls", 0)
    options = AnalysisOptions.of(method=method)
    planned = planned_files(options, OutputOptions(), sequence=False, edges=8)
    assert planned == set(result.contents())


@pytest.mark.parametrize("command", ["run", "compare"])
@pytest.mark.parametrize(
    ("out", "cause"),
    [
        ("file", "is a file"),
        ("file/below", "is a file"),
        ("dangling", "leads nowhere"),
        ("loop/below", "leads nowhere"),
        ("taken", "a folder has that name"),
        pytest.param("x" * 300, "too long", id="long"),
        pytest.param("new/" + "x" * 300, "too long", id="long below"),
    ],
)
def test_a_bad_output_is_refused_before_the_input_is_read(run, tmp_path, command, out, cause):
    (tmp_path / "file").touch()
    (tmp_path / "dangling").symlink_to("nowhere")
    (tmp_path / "loop").symlink_to("loop")
    for name in ("report.html", "compare.html"):
        (tmp_path / "taken" / name).mkdir(parents=True)
    before = set(tmp_path.rglob("*"))
    result = run("missing", "missing", out=out, command=command)
    assert (result.status, len(result.message.splitlines())) == (2, 1)
    assert cause in result.message
    assert set(tmp_path.rglob("*")) == before


def test_a_read_only_place_is_refused_whatever_its_permissions_say(run, tmp_path, monkeypatch):
    def mkdir(path, *mode, usual=os.mkdir):
        if Path(path).is_relative_to(tmp_path):
            raise OSError(errno.EROFS, "Read-only file system")
        usual(path, *mode)

    monkeypatch.setattr(os, "mkdir", mkdir)
    assert "out: read-only file system" in run("missing").message


@pytest.mark.parametrize("moves", [0, 2, 4, 6])
def test_a_kill_leaves_nothing_that_passes_for_whole_and_is_cleared_up(tmp_path, moves):
    write(tmp_path, "first", "a", "b")
    before = texts(tmp_path)
    killed = subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(moves)])
    assert killed.returncode == -signal.SIGKILL
    left = {path.name: path.read_text() for path in tmp_path.glob("[!.]*")}
    assert left == before or ("summary.json" not in left and len(set(left.values())) <= 1)
    write(tmp_path, "next", "c")
    assert texts(tmp_path) == {"c": "next", "summary.json": "c"}


def test_a_move_that_fails_is_undone(tmp_path, monkeypatch):
    write(tmp_path, "first", "a", "b")
    before = texts(tmp_path)

    def replace(source, target, usual=Path.replace):
        if target.name == "z":
            raise PermissionError
        usual(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(PermissionError):
        write(tmp_path, "second", "b", "z")
    assert texts(tmp_path) == before


def test_only_dead_stages_are_cleared(tmp_path):
    for name in ("dead1234", "input123", "cache"):
        (tmp_path / f".cyclemod-{name}").mkdir()
    with staging(tmp_path) as alive:
        clear_dead_stages(tmp_path, [tmp_path / ".cyclemod-input123" / "cycles.npz"])
        assert alive.is_dir()
    assert {path.name for path in tmp_path.iterdir()} == {".cyclemod-input123", ".cyclemod-cache"}


def test_without_locks_only_old_stages_are_cleared(tmp_path, monkeypatch):
    def flock(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", flock)
    (old := tmp_path / ".cyclemod-dead1234").mkdir()
    os.utime(old, (0, 0))
    with staging(tmp_path) as alive:
        write(tmp_path, "first", "a")
        assert alive.is_dir()
    assert texts(tmp_path) == {"a": "first", "summary.json": "a"}


def test_a_run_waits_for_the_folder_and_then_removes_what_came_meanwhile(tmp_path):
    with ThreadPoolExecutor() as pool, locked_folder(tmp_path):
        waiting = pool.submit(write, tmp_path, "later", "b")
        with pytest.raises(TimeoutError):
            waiting.result(timeout=0.2)
        (tmp_path / "a").write_text("sooner")
        (tmp_path / "summary.json").write_text("a")
    assert texts(tmp_path) == {"b": "later", "summary.json": "b"}


def test_many_writers_of_single_files_do_not_disturb_each_other(tmp_path):
    def save(name):
        with replacing(tmp_path / name) as temporary:
            temporary.write_text(name)

    names = list(map(str, range(300)))
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(save, names))
    assert texts(tmp_path) == {name: name for name in names}
