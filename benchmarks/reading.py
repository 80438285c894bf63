"""Reading ten million edges from CSV, beside pandas, each in a process of its own."""

import csv
import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.end_to_end import watched

EDGES, NODES = 10**7, 10**6
OURS = "import sys, cyclemod; cyclemod.read(sys.argv[1])"
#: The least that gives a matrix: no check of the cells, and no order of the names.
PEER = """import sys, pandas as pd, scipy.sparse as sp
edges = pd.read_csv(sys.argv[1], dtype={"source": str, "target": str})
ends = pd.factorize(pd.concat([edges["source"], edges["target"]]))[0].reshape(2, -1)
sp.csr_array((edges["weight"], ends))"""


def edge_lists(folder):
    """Yield the same edges with numbers for names, with text, and with text in quotes."""
    rng = np.random.default_rng(0)
    ends = pd.DataFrame(rng.integers(NODES, size=(EDGES, 2)), columns=["source", "target"])
    named, weights = "node " + ends.astype(str), rng.random(EDGES).round(4) + 1
    for form, table, quoting in (
        ("numbers", ends, csv.QUOTE_MINIMAL),
        ("text", named, csv.QUOTE_MINIMAL),
        ("quoted text", named, csv.QUOTE_NONNUMERIC),
    ):
        path = Path(folder, f"{form}.csv")
        table.assign(weight=weights).to_csv(path, index=False, quoting=quoting)
        yield form, path


def rows(_data):
    with tempfile.TemporaryDirectory() as folder:
        for form, path in edge_lists(folder):
            runs = (watched(sys.executable, "-c", code, path) for code in (OURS, PEER))
            ours, peer = (f"{seconds:.1f} s, {peak:.2f} GB" for seconds, peak in runs)
            yield {"names": form, "cyclemod.read": ours, "pandas and SciPy": peer}
