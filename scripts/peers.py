"""The peers, each in its directed mode and at its defaults. Some are copyleft, so they stay here.

Each takes a sparse matrix of weights, and returns a row of labels for each level that it offers.
"""

import signal
import tempfile
from pathlib import Path

import igraph
import leidenalg
import numpy as np
from infomap import Infomap
from pygenstability import run as markov_stability
from pygpcca import GPCCA
from scipy import sparse

#: Processor time for one network; on many modules GPCCA would hold up the whole comparison.
GPCCA_SECONDS = 30
#: PyGenStability's default number of tries to compare, which may not exceed the tries made.
COMPARED_TRIES = 20


def infomap(weights, seed):
    """By default Infomap builds a hierarchy, so return its top level and its finest."""
    search, edges = Infomap(directed=True, silent=True, seed=seed + 1), weights.tocoo()
    search.add_links(np.column_stack([edges.row, edges.col, edges.data]))
    result = search.run()
    levels = (result.modules(depth=depth) for depth in (1, -1))
    return np.array([[level[node] for node in range(weights.shape[0])] for level in levels])


def leiden(weights, seed):
    edges = weights.tocoo()
    graph = igraph.Graph(weights.shape[0], np.column_stack(edges.coords).tolist(), directed=True)
    found = leidenalg.find_partition(
        graph, leidenalg.ModularityVertexPartition, weights=edges.data.tolist(), seed=seed
    )
    return np.array([found.membership])


def pygenstability(weights, seed, tries):
    """Return every scale that it selects; if it selects none, the one its tries agree on best."""
    np.random.seed(seed)  # noqa: NPY002  It draws from the global generator.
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
    return np.array([found["community_id"][scale] for scale in selected])


def _give_up(*_):
    raise TimeoutError


def gpcca(weights, count):
    """Return no level if it runs out of time, as its simplex search does on many modules."""
    signal.signal(signal.SIGPROF, _give_up)
    signal.setitimer(signal.ITIMER_PROF, GPCCA_SECONDS)
    try:
        return _gpcca_near(weights, count)
    except TimeoutError:
        return np.array([])
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _gpcca_near(weights, count):
    """It refuses some counts, as between two conjugate eigenvalues; then try the nearest."""
    steps = weights.toarray() / weights.sum(axis=1)[:, None]
    for nearby in (count, count + 1, count - 1, count + 2):
        try:
            return GPCCA(steps).optimize(nearby).macrostate_assignment[None]
        except ValueError as error:
            print(f"GPCCA refused {nearby} modules: {error}")
    return np.array([])
