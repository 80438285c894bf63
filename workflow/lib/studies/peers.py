"""The peers, each in its directed mode and at its defaults. Some are copyleft, so they stay here.

Each takes a sparse matrix of weights, and returns a row of labels for each level that it offers.
A study needs only those that it lists, so each imports its own library.
"""

import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy import sparse

from cyclemod._utils.arrays import Ints, Sparse, renumber
from cyclemod._utils.messages import note, warn
from cyclemod.errors import InputError
from cyclemod.search.tempering import tempered
from studies.records import Answer, Run, Settings
from studies.timing import Stopwatch

#: Processor time for one network; on many modules GPCCA would hold up the whole comparison.
GPCCA_SECONDS = 30
#: PyGenStability's default number of tries to compare, which may not exceed the tries made.
COMPARED_TRIES = 20
#: PyGenStability's default number of tries at each scale.
TRIES = 100


def answers(
    runs: Iterable[Run],
    variants: dict[str, Settings],
    count: Callable[[int], int],
    timed: Stopwatch,
) -> Iterator[Answer]:
    """A peer sees the network and not the sample. `count` gives a seed's true number of groups."""
    latest: dict[str, tuple[object, list[Ints], Settings]] = {}
    for run in runs:
        for label, options in variants.items():
            if run.cycles is None:
                yield Answer(run.seed, run.steps, label, [], {"error": run.error})
                continue
            network, seed = run.cycles.network, options.get("seed", run.seed)
            key = (network.fingerprint, seed)
            if label not in latest or latest[label][0] != key:
                call = _call(options, network.weights, seed, partial(count, run.seed))
                latest[label] = (key, *_attempt(label, call, timed))
            yield Answer(run.seed, run.steps, label, *latest[label][1:])


def _call(
    options: Settings, weights: Sparse, seed: int, count: Callable[[], int]
) -> Callable[[], Ints]:
    # Our arrays are read-only, and a peer may write to what it gets.
    weights = (tempered(weights) if options.get("tempered") else weights).copy()
    if options["method"] == "graph_tool":
        return partial(graph_tool, weights, seed, options.get("python", sys.executable))
    if options["method"] == "gpcca":
        return partial(gpcca, weights, options.get("modules") or count())
    if options["method"] == "pygenstability":
        return partial(pygenstability, weights, seed, options.get("tries", TRIES))
    return partial({"infomap": infomap, "leiden": leiden}[options["method"]], weights, seed)


def _attempt(label: str, call: Callable[[], Ints], timed: Stopwatch) -> tuple[list[Ints], Settings]:
    try:
        levels, seconds = timed(call)
    except ImportError as error:
        raise InputError(f"{label} needs {error.name}; `make peers` installs the peers") from None
    except Exception as error:  # Another library may raise anything on a network it cannot take.
        warn(f"{label} gave no result on some runs: {error}.")
        return [], {"error": str(error)}
    return list(levels), {"seconds": seconds} if timed.on else {}


def infomap(weights: Sparse, seed: int) -> Ints:
    """By default Infomap builds a hierarchy, so return its top level and its finest."""
    from infomap import Infomap

    search, edges = Infomap(directed=True, silent=True, seed=seed + 1), weights.tocoo()
    search.add_links(np.column_stack([edges.row, edges.col, edges.data]))
    result = search.run()
    levels = (result.modules(depth=depth) for depth in (1, -1))
    return np.array([[level.get(node, -1) for node in range(weights.shape[0])] for level in levels])


def leiden(weights: Sparse, seed: int) -> Ints:
    import igraph
    import leidenalg

    edges = weights.tocoo()
    graph = igraph.Graph(weights.shape[0], np.column_stack(edges.coords).tolist(), directed=True)
    found = leidenalg.find_partition(
        graph, leidenalg.ModularityVertexPartition, weights=edges.data.tolist(), seed=seed
    )
    return np.array([found.membership])


def graph_tool(weights: Sparse, seed: int, python: str) -> Ints:
    """Return every level of its nested block model, which by default ignores the weights."""
    with tempfile.TemporaryDirectory() as scratch:
        given, found = Path(scratch, "edges.npz"), Path(scratch, "levels.npy")
        np.savez(given, nodes=weights.shape[0], edges=np.column_stack(weights.tocoo().coords))
        script = Path(__file__).with_name("block_model.py")
        command = [python, "-I", str(script), str(given), str(found), str(seed)]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        if done.returncode:
            raise RuntimeError(done.stderr.strip().rpartition("\n")[2])
        return np.array([renumber(level) for level in np.load(found)])


def pygenstability(weights: Sparse, seed: int, tries: int) -> Ints:
    """Return every scale that it selects; if it selects none, the one its tries agree on best."""
    from pygenstability import run as markov_stability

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


def _give_up(*_: object) -> None:
    raise TimeoutError


def gpcca(weights: Sparse, count: int) -> Ints:
    """Return no level if it runs out of time, as its simplex search does on many modules."""
    signal.signal(signal.SIGPROF, _give_up)
    signal.setitimer(signal.ITIMER_PROF, GPCCA_SECONDS)
    try:
        return _gpcca_near(weights, count)
    except TimeoutError:
        return np.array([])
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


def _gpcca_near(weights: Sparse, count: int) -> Ints:
    """It refuses some counts, as between two conjugate eigenvalues; then try the nearest."""
    from pygpcca import GPCCA

    steps = weights.toarray() / weights.sum(axis=1)[:, None]
    for nearby in (count, count + 1, count - 1, count + 2):
        try:
            return GPCCA(steps).optimize(nearby).macrostate_assignment[None]
        except ValueError as error:
            note(f"GPCCA refused {nearby} modules: {error}")
    return np.array([])
