"""`communities` at the stated limit, in a process whose address space is capped."""

import resource
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import sparse
from sklearn.metrics import normalized_mutual_info_score as nmi

from benchmarks.end_to_end import watched
from benchmarks.measure import row
from cyclemod import communities
from cyclemod._utils.limits import NODES
from cyclemod.datasets import planted

GIGABYTES = 12


def _search(matrix_file, labels_file):
    """The cap covers the user's own matrix too."""
    resource.setrlimit(resource.RLIMIT_AS, (GIGABYTES * 10**9,) * 2)
    matrix = sparse.load_npz(matrix_file)
    labels = np.empty(matrix.shape[0], np.int32)
    for number, members in enumerate(communities(matrix)):
        labels[list(members)] = number
    np.save(labels_file, labels)


def rows(_data):
    with tempfile.TemporaryDirectory() as folder:
        files = Path(folder, "matrix.npz"), Path(folder, "labels.npy")
        network, truth = planted(NODES, degree=11)  # Repeats merge, and over 10⁸ edges are left.
        name = f"{len(network):,} nodes and {network.weights.nnz:,} edges"
        sparse.save_npz(files[0], network.weights, compressed=False)
        del network
        seconds, memory = watched(sys.executable, "-m", __name__, *files)
        yield row(f"{name}: memory", memory, most=GIGABYTES, unit=" GB", detail=f"{seconds:.0f} s")
        yield row(f"{name}: NMI", nmi(truth, np.load(files[1])), least=0.99)


if __name__ == "__main__":
    _search(*sys.argv[1:])
