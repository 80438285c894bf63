"""The command as a user meets it: installed, interrupted, and short of space."""

import os
import pty
import resource
import shutil
import signal
import site
import subprocess
import sys

import pytest
from conftest import ROOT, TRIANGLES

COMMAND = [sys.executable, "-m", "cyclemod", "run"]


def test_ctrl_c_stops_the_work_and_spares_earlier_results(run, file, flights):
    earlier = run(file(TRIANGLES))
    before, (screen, terminal) = earlier.contents(), pty.openpty()
    line = [*COMMAND, flights, "-o", earlier.folder, "--steps", "2e9"]
    with subprocess.Popen(line, stderr=terminal, env=os.environ | {"TERM": "xterm"}) as process:
        os.close(terminal)
        shown = b""
        while b"Sampling" not in shown:  # The progress bar.
            shown += os.read(screen, 4096)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=20) == 130
    os.close(screen)
    assert earlier.contents() == before


def test_a_full_disk_spares_earlier_results(run, file, flights):
    earlier = run(flights, "--steps", 1000)
    before = earlier.contents()
    done = subprocess.run(
        [*COMMAND, flights, "-o", earlier.folder, "--steps", "1e5"],
        capture_output=True,
        text=True,
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (3 * 10**5,) * 2),
    )
    assert (done.returncode, len(done.stderr.splitlines())) == (1, 1)
    assert "earlier results are unchanged" in done.stderr
    assert earlier.contents() == before


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    folder = tmp_path_factory.mktemp("repository")
    shutil.copytree(ROOT / "src", folder / "src", ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, folder)
    return folder


def pip(*arguments):
    options = ["--quiet", "--no-deps", "--no-build-isolation", "--no-index"]
    subprocess.run([sys.executable, "-m", "pip", *arguments, *options], check=True)


def run_installed(target, tmp_path, *arguments, **environment):
    """-S keeps the checkout, which a .pth file adds, off the path."""
    paths = os.pathsep.join([str(target), *site.getsitepackages()])
    line = [sys.executable, "-S", target / "bin" / "cyclemod", *arguments]
    environment["PYTHONPATH"] = paths
    done = subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stderr


def test_a_wheel_works_where_no_cache_can_be_written(repository, tmp_path, file):
    pip("wheel", repository, "--wheel-dir", tmp_path)
    pip("install", *tmp_path.glob("*.whl"), "--target", target := tmp_path / "site", "--no-compile")
    for package in list(target.rglob("__init__.py")):  # A file in its place stops root too.
        package.with_name("__pycache__").touch()
    (scratch := tmp_path / "scratch").mkdir()
    line = ["run", file(TRIANGLES), "-o", "out", "--exact"]
    said = run_installed(target, tmp_path, *line, HOME=str(file("", "home")), TMPDIR=str(scratch))
    assert said.count("NUMBA_CACHE_DIR") == said.count("MPLCONFIGDIR") == 1
    assert "Traceback" not in said
    assert not list(scratch.iterdir())
    assert "node-table" in (tmp_path / "out" / "report.html").read_text()
    assert not list(tmp_path.rglob("*.nbi"))


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
def test_a_git_url_installs_every_file(repository, tmp_path):
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org", "-C", repository]
    shutil.copy(ROOT / ".gitignore", repository)
    for arguments in (["init"], ["add", "."], ["commit", "-m", "All"]):
        subprocess.run([*git, *arguments], check=True, capture_output=True)
    pip(
        "install",
        f"git+{repository.as_uri()}",
        "--target",
        target := tmp_path / "site",
        "--no-compile",
    )
    installed, sources = (
        {p.relative_to(top) for p in (top / "cyclemod").rglob("*")}
        for top in (target, repository / "src")
    )
    assert installed == sources
    run_installed(target, tmp_path, "--version")
