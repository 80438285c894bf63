"""How long the default command keeps a user waiting, beside the bare imports."""

import sys
import tempfile
from functools import partial
from pathlib import Path

from benchmarks.end_to_end import command, watched
from benchmarks.inputs import FLIGHTS
from benchmarks.measure import race, row

IMPORTS = "import numba, scipy.sparse.linalg, pandas, matplotlib.pyplot"


def rows(data):
    with tempfile.TemporaryDirectory() as folder:
        six = Path(folder, "six.csv")
        six.write_text("source,target\na,b\nb,c\nc,a\nc,d\nd,e\ne,f\nf,d\nf,a\n")
        runs = [("six nodes", six, 2), ("flights", FLIGHTS, None)]
        if data:
            runs.append(("email-Eu-core", data / "email-Eu-core.txt", 4))
            runs.append(("gnutella31", data / "gnutella31.csv.gz", None))
        for name, path, most in runs:
            calls = [partial(command, path), partial(watched, sys.executable, "-c", IMPORTS)]
            ours, imports = race(calls, 5)
            detail = f"{ours:.1f} s against {imports:.1f} s"
            figure = f"{name}: time to the imports'"
            yield row(figure, ours / imports, most=most, unit="×", detail=detail)
        first = command(six, NUMBA_CACHE_DIR=str(Path(folder, "cache")))[0]
        yield row("six nodes: the first run, which compiles", first, unit=" s")
