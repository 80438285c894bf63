"""The peers for networks, each in its directed mode and at its defaults. Some are copyleft.

Each returns a row of labels for each level that it offers, and imports its own library.
"""

import signal
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from scipy import sparse

from common.arrays import Ints, Sparse
from peers.task import Found, Task

#: Processor time for one network; on many modules GPCCA would hold up a whole study.
GPCCA_SECONDS = 30
#: PyGenStability's default number of tries to compare, which may not exceed the tries made.
COMPARED_TRIES = 20
#: PyGenStability's default number of tries at each scale.
TRIES = 100


def infomap(task: Task) -> Found:
    """By default Infomap builds a hierarchy, so return its top level and its finest."""
    from infomap import Infomap

    search, edges = Infomap(directed=True, silent=True, seed=task.seed + 1), task.weights.tocoo()
    search.add_links(np.column_stack([edges.row, edges.col, edges.data]))
    result = search.run()
    levels = (result.modules(depth=depth) for depth in (1, -1))
    nodes = range(edges.shape[0])
    return task.by_node([[level.get(node, -1) for node in nodes] for level in levels])


def leiden(task: Task) -> Found:
    import igraph
    import leidenalg

    edges = task.weights.tocoo()
    graph = igraph.Graph(edges.shape[0], np.column_stack(edges.coords).tolist(), directed=True)
    found = leidenalg.find_partition(
        graph, leidenalg.ModularityVertexPartition, weights=edges.data.tolist(), seed=task.seed
    )
    return task.by_node([found.membership])


def graph_tool(task: Task) -> Found:
    """Return every level of its nested block model, which by default ignores the weights."""
    weights, python = task.weights, task.options.get("python", sys.executable)
    with tempfile.TemporaryDirectory() as scratch:
        given, found = Path(scratch, "edges.npz"), Path(scratch, "levels.npy")
        np.savez(given, nodes=weights.shape[0], edges=np.column_stack(weights.tocoo().coords))
        script = Path(__file__).with_name("block_model.py")
        command = [python, "-I", str(script), str(given), str(found), str(task.seed)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RuntimeError(done.stderr.strip().rpartition("\n")[2])
        return task.by_node(np.load(found))


def pygenstability(task: Task) -> Found:
    """Return every scale that it selects; if it selects none, the one its tries agree on best."""
    from pygenstability import run as markov_stability

    weights, tries = task.weights, task.options.get("tries", TRIES)
    np.random.seed(task.seed)  # noqa: NPY002  It draws from the global generator.
    with tempfile.TemporaryDirectory() as scratch:
        found = markov_stability(
            sparse.csr_matrix(weights),
            constructor="directed",
            exp_comp_mode="expm",
            n_tries=tries,
            n_NVI=min(tries, COMPARED_TRIES),
            n_workers=1,
            tqdm_disable=True,
            result_file=str(Path(scratch, "results.pkl")),
        )
    counts = found["number_of_communities"]
    proper = [k for k, count in enumerate(counts) if 1 < count < weights.shape[0] / 2]
    selected = found["selected_partitions"] or [
        min(proper, key=found["NVI"].__getitem__, default=0)
    ]
    return task.by_node([found["community_id"][scale] for scale in selected])


def _give_up(*_: object) -> None:
    raise TimeoutError(f"it had not ended after {GPCCA_SECONDS} seconds")


def gpcca(task: Task) -> Found:
    """Give up if it runs out of time, as its simplex search does on many modules."""
    signal.signal(signal.SIGPROF, _give_up)
    signal.setitimer(signal.ITIMER_PROF, GPCCA_SECONDS)
    try:
        return task.by_node([_gpcca_near(task.weights, task.count)])
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _gpcca_near(weights: Sparse, count: int) -> Ints:
    """It refuses some counts, as between two conjugate eigenvalues; then try the nearest."""
    from pygpcca import GPCCA

    steps = weights.toarray() / weights.sum(axis=1)[:, None]
    for nearby in (count, count + 1, count - 1, count + 2):
        try:
            return GPCCA(steps).optimize(nearby).macrostate_assignment
        except ValueError as error:
            print(f"GPCCA refused {nearby} modules: {error}")
    raise ValueError(f"it refused every number of modules near {count}")
