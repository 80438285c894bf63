"""`communities` at the stated limit, in a process whose address space is capped."""

import resource
import sys
import tempfile
from pathlib import Path

from scipy import sparse

from benchmarks.end_to_end import watched
from benchmarks.measure import row
from cyclemod import communities
from cyclemod._utils.limits import NODES
from cyclemod.datasets import planted

GIGABYTES = 12


def _search(matrix_file, count_file):
    """The cap covers the user's own matrix too."""
    resource.setrlimit(resource.RLIMIT_AS, (GIGABYTES * 10**9,) * 2)
    Path(count_file).write_text(f"{len(communities(sparse.load_npz(matrix_file))):,}")


def rows(_data):
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "matrix.npz"), Path(folder, "count.txt")
        network = planted(NODES, degree=11)[0]  # Repeats merge, and over 10⁸ edges are left.
        name = f"{len(network):,} nodes and {network.weights.nnz:,} edges"
        sparse.save_npz(files[0], network.weights, compressed=False)
        del network
        seconds, memory = watched(sys.executable, "-m", __name__, *files)
        detail = f"{seconds:.0f} s, {files[1].read_text()} modules"
        yield row(f"{name}: memory", memory, most=GIGABYTES, unit=" GB", detail=detail)


if __name__ == "__main__":
    _search(*sys.argv[1:])
