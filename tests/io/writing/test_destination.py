"""Inputs, killed runs, overlapping runs and places that cannot be written."""

import errno
import fcntl
import json
import os
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from conftest import STORED, TRIANGLES

import cyclemod
from cyclemod.io.writing.atomic import clear_dead_stages, replacing, staging
from cyclemod.io.writing.destination import Destination, folder_lock
from cyclemod.io.writing.files import planned_files
from cyclemod.options import METHODS, AnalysisOptions, OutputOptions

QUICK = ("--exact", "--method", "q", "--nulls", 0)
KILLED = """
import os, sys
from pathlib import Path
from cyclemod.io.writing.destination import Destination

def fill(stage):
    for name in ("links.csv", "scan.csv"):
        (stage / name).write_text("killed")
    return {"notes": []}

moves, replace = iter(range(int(sys.argv[2]), -1, -1)), Path.replace
Path.replace = lambda *paths: replace(*paths) if next(moves) else os.kill(os.getpid(), 9)
Destination(Path(sys.argv[1]), "run").write(fill)
"""
SERIES = "\n".join(("abc" * 20 + "xyz" * 20) * 4)
GROUPS = "node,team\na,1\nb,1\nc,1\nx,2\ny,2\nz,2\n"


def write(folder, text, *names):
    def fill(stage):
        for name in names:
            (stage / name).write_text(text)
        return {"notes": [text]}

    Destination(folder, "run").write(fill)


def texts(folder):
    """Return each file's text, and for the summary the text that it was written with."""
    found = {path.name: path.read_text() for path in folder.iterdir() if path.is_file()}
    if "summary.json" in found:
        found["summary.json"] = json.loads(found["summary.json"])["notes"][0]
    return found


def tree(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def is_one_result(result):
    return set(result.summary["files"]) == {path.name for path in result.folder.iterdir()}


@pytest.fixture
def commands(run, file):
    """Each command that writes a folder, as a function of that folder."""
    network, first, second = file(TRIANGLES), file(SERIES, "a.txt"), file(SERIES[6:], "b.txt")
    groups, stored = file(GROUPS, "groups.csv"), STORED / "7b974f1" / "run"
    lines = {
        "run": ("run", network, *QUICK),
        "audit": ("audit", network, groups),
        "compare": ("compare", stored, stored),
        "compare series": ("compare", first, second, "--sequence", "--method", "q"),
    }
    return {
        name: lambda out="out", line=line: run(*line[1:], command=line[0], out=out)
        for name, line in lines.items()
    }


@pytest.mark.parametrize(
    ("command", "name"),
    [
        *(("run", name) for name in ("nodes.csv", "links.csv", "report.html", "summary.json")),
        ("audit", "modules.csv"),
        ("compare", "moved_nodes.csv"),
        ("compare", "compare.html"),
        ("compare series", "populations.csv"),
        ("compare series", "frames.csv"),
    ],
)
def test_a_users_file_is_refused_by_name_before_the_work(commands, file, tmp_path, command, name):
    (tmp_path / "out").mkdir()
    file('{"files": ["nodes.csv", "summary.json"]}', f"out/{name}")
    for unreadable in ("input.csv", "a.txt"):
        file("", unreadable)
    before, result = tree(tmp_path), commands[command]()
    assert (result.status, len(result.message.splitlines())) == (2, 1)
    assert f"'{name}' in" in result.message
    assert tree(tmp_path) == before


def test_python_spares_a_users_file_too(file, tmp_path):
    result, mine = cyclemod.analyse(file(TRIANGLES), method="q"), file("mine", "links.csv")
    with pytest.raises(cyclemod.InputError, match=r"links\.csv"):
        result.write(tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == {"input.csv", "links.csv"}
    assert mine.read_text() == "mine"


def test_a_folder_never_mixes_two_results(commands, tmp_path):
    replaces = {
        "run": {"run", "compare series"},
        "audit": {"audit"},
        "compare": {"compare", "compare series"},
        "compare series": {"run", "compare", "compare series"},
    }
    for earlier, make in commands.items():
        assert is_one_result(make(earlier))
        for later, command in commands.items():
            folder = shutil.copytree(tmp_path / earlier, tmp_path / f"{earlier}, {later}")
            before, result = tree(folder), command(folder.name)
            if earlier in replaces[later]:
                assert is_one_result(result)
            else:
                assert "holds a result of cyclemod" in result.message
                assert tree(folder) == before


@pytest.mark.parametrize(
    ("stored", "command", "other"),
    [
        (["7b974f1/run"], "run", "audit"),
        (["7b974f1/comparison"], "compare", "run"),
        (["13ddc12/series"], "run", "compare"),
        (["13ddc12/comparison"], "compare", "audit"),
        (["13ddc12/audit"], "audit", "run"),
        (["13ddc12/series", "13ddc12/comparison"], "run", "audit"),
    ],
)
def test_folders_of_earlier_releases_are_recognized(commands, tmp_path, stored, command, other):
    for name in stored:
        shutil.copytree(STORED / name, tmp_path / "out", dirs_exist_ok=True)
    assert "holds a result of cyclemod" in commands[other]().message
    assert is_one_result(commands[command]())


def test_a_comparison_that_is_refused_changes_nothing(commands, file, tmp_path):
    commands["compare series"]()
    file("state\n", "b.txt")
    before = tree(tmp_path)
    for out in ("out", "new/deep"):
        assert commands["compare series"](out).status == 2
    assert tree(tmp_path) == before


def test_a_comparison_does_not_replace_what_it_compares(commands, run):
    folder = commands["compare series"]().folder
    before = tree(folder)
    assert "one of the results to compare" in run(folder, folder, command="compare").message
    assert tree(folder) == before


def test_a_prediction_replaces_only_a_prediction(run, file, tmp_path):
    model, new = shutil.copytree(STORED / "13ddc12/series", tmp_path / "model"), file(SERIES)
    file("mine", "mine.csv")
    before = tree(tmp_path)
    for out in ("model/frames.csv", "model/summary.json", "mine.csv"):
        assert Path(out).name in run(model, new, command="predict", out=out).message
    assert tree(tmp_path) == before
    for out in ("frames.csv", "frames.csv", "model/new.csv", "model/new.csv"):
        assert run(model, new, command="predict", out=out).status == 0


def test_saved_cycles_of_the_users_own_stay_the_users(run, file, tmp_path):
    cyclemod.save_cycles(cyclemod.decompose(file(TRIANGLES)), path := tmp_path / "out/cycles.npz")
    assert "cycles.npz" not in run(path, *QUICK[1:]).summary["files"]
    assert "'cycles.npz' in" in run(file(TRIANGLES), *QUICK).message


def test_a_write_that_fails_leaves_no_folder(tmp_path):
    with pytest.raises(ZeroDivisionError):
        Destination(tmp_path / "new" / "deep", "run").write(lambda stage: 1 / 0)
    assert not list(tmp_path.iterdir())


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
    assert "cycles.npz" in run("out/cycles.npz", "--no-graphml", *QUICK[1:]).summary["files"]
    assert os.path.samestat(saved, Path("out/cycles.npz").stat())

    Path("out/.cyclemod-unfinished-summary.json").touch()
    assert "not whole" in run("out", "out", command="compare", out="other").message


@pytest.mark.parametrize("method", METHODS)
def test_the_files_are_known_before_the_work(run, file, method):
    result = run(file(TRIANGLES), "--exact", "--method", method, "--nulls", 0)
    options = AnalysisOptions.of(method=method)
    planned = planned_files(options, OutputOptions(), kind="network", edges=8)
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


@pytest.mark.parametrize("moves", range(7))
def test_a_kill_leaves_nothing_that_passes_for_whole_and_is_cleared_up(tmp_path, moves):
    write(tmp_path, "first", "nodes.csv", "links.csv")
    before = texts(tmp_path)
    killed = subprocess.run([sys.executable, "-c", KILLED, tmp_path, str(moves)])
    assert killed.returncode == -signal.SIGKILL
    left = {name: text for name, text in texts(tmp_path).items() if name[0] != "."}
    assert left == before or ("summary.json" not in left and len(set(left.values())) <= 1)
    write(tmp_path, "next", "cycles.csv")
    assert {path.name for path in tmp_path.iterdir()} == {"cycles.csv", "summary.json"}


def test_a_move_that_fails_is_undone(tmp_path, monkeypatch):
    write(tmp_path, "first", "nodes.csv", "links.csv")
    before = texts(tmp_path)

    def replace(source, target, usual=Path.replace):
        if target.name == "scan.csv":
            raise PermissionError
        usual(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(PermissionError):
        write(tmp_path, "second", "links.csv", "scan.csv")
    assert texts(tmp_path) == before


def dead_stage(folder):
    (folder / ".cyclemod-dead1234" / "new").mkdir(parents=True)
    (folder / ".cyclemod-dead1234" / "lock").touch()


def test_only_dead_stages_are_cleared(tmp_path):
    for name in ("settings", "cache", "empty123", "projects/new"):
        (tmp_path / f".cyclemod-{name}").mkdir(parents=True)
    (tmp_path / ".cyclemod-settings" / "lock").write_text("mine")
    before = tree(tmp_path)
    dead_stage(tmp_path)
    with staging(tmp_path) as alive:
        clear_dead_stages(tmp_path)
        assert alive.is_dir()
    assert tree(tmp_path) == before


def test_without_locks_a_result_is_written_and_no_stage_is_cleared(tmp_path, monkeypatch):
    def flock(*_):
        raise OSError(errno.ENOLCK, "No locks available")

    monkeypatch.setattr(fcntl, "flock", flock)
    with staging(tmp_path) as alive:
        write(tmp_path, "first", "nodes.csv")
        assert alive.is_dir()
    assert texts(tmp_path) == {"nodes.csv": "first", "summary.json": "first"}


def test_a_run_waits_for_the_folder_and_then_removes_what_came_meanwhile(tmp_path):
    write(sooner := tmp_path / "sooner", "sooner", "nodes.csv")
    (out := tmp_path / "out").mkdir()
    with ThreadPoolExecutor() as pool, folder_lock(out):
        waiting = pool.submit(write, out, "later", "links.csv")
        with pytest.raises(TimeoutError):
            waiting.result(timeout=0.2)
        shutil.copytree(sooner, out, dirs_exist_ok=True)
    assert texts(out) == {"links.csv": "later", "summary.json": "later"}


def test_many_writers_of_single_files_do_not_disturb_each_other(tmp_path):
    def save(name):
        with replacing(tmp_path / name) as temporary:
            temporary.write_text(name)

    names = list(map(str, range(300)))
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(save, names))
    assert texts(tmp_path) == {name: name for name in names}
