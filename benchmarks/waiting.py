"""How long the default command keeps a user waiting, beside bare imports and the first release."""

import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.end_to_end import command, watched
from benchmarks.measure import race, row
from benchmarks.real_data import FLIGHTS

RELEASE = "7b974f1"
IMPORTS = "import numba, scipy.sparse.linalg, pandas, matplotlib.pyplot"


def _ratio(figure, calls, most, rounds):
    ours, theirs = race(calls, rounds)
    detail = f"{ours:.1f} s against {theirs:.1f} s"
    return row(figure, ours / theirs, most=most, unit="×", detail=detail)


def _first_run(path, **environment):
    with tempfile.TemporaryDirectory() as cache:
        command(path, NUMBA_CACHE_DIR=cache, **environment)


def _release(folder):
    """Unpack the release, and return the environment in which it runs."""
    git = ["git", "-C", Path(__file__).parents[1], "archive", RELEASE, "src"]
    subprocess.run(["tar", "-xC", folder], input=subprocess.check_output(git), check=True)
    return {"PYTHONPATH": str(Path(folder, "src"))}


def rows(data):
    with tempfile.TemporaryDirectory() as folder:
        six, release = Path(folder, "six.csv"), _release(folder)
        six.write_text("source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\nf,a\n")
        runs = [("six nodes", six, 2), ("flights", FLIGHTS, None)]
        runs += [("email-Eu-core", data / "email-Eu-core.txt", 4)] if data else []
        for name, path, most in runs:
            calls = [partial(command, path), partial(watched, sys.executable, "-c", IMPORTS)]
            yield _ratio(f"{name}: time to the imports'", calls, most, 5)
        yield row("flights: written", command(FLIGHTS)[2], unit=" MB")
        for name, path, _ in runs[:2]:
            calls = [partial(_first_run, path), partial(_first_run, path, **release)]
            yield _ratio(f"{name}: first run to the release's", calls, 0.5, 1)
        if data:
            path = data / "gnutella31.csv.gz"
            calls = [partial(command, path), partial(command, path, **release)]
            yield _ratio("gnutella31: time to the release's", calls, 0.25, 3)
