"""results/manifest.json: what it takes to repeat a run."""

import platform
import subprocess
from typing import Any

from cyclemod import __version__
from plumbing.config import ROOT
from plumbing.digests import LIBRARIES, installed

_OTHERS = (
    *("snakemake", "pyarrow", "deeptime", "hmmlearn"),
    *("igraph", "infomap", "leidenalg", "pygenstability", "pygpcca"),
)


def commit() -> dict[str, Any]:
    """Return the project's commit, and whether its files differ from it; None outside git."""

    def git(*arguments: str) -> str:
        return subprocess.check_output(
            ["git", *arguments], cwd=ROOT, text=True, stderr=subprocess.DEVNULL
        ).strip()

    try:
        git("ls-files", "--error-unmatch", "Snakefile")  # A copy may lie in another's repository.
        changes = git("status", "--porcelain", "--untracked-files=no")
        return {"commit": git("rev-parse", "HEAD"), "modified": bool(changes)}
    except (OSError, subprocess.CalledProcessError):
        return {"commit": None, "modified": None}


def versions() -> dict[str, str]:
    """Call this in a job, whose environment need not be Snakemake's."""
    ours = {"cyclemod": __version__, "python": platform.python_version()}
    return ours | installed([*LIBRARIES, *_OTHERS])
