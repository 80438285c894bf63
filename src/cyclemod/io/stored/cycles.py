"""cycles.npz: cycles with their network. docs/outputs.md describes the format."""

import hashlib
from dataclasses import replace
from typing import Any, get_args

import numpy as np

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats
from cyclemod._utils.messages import collected, warn
from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles, Source
from cyclemod.cycles.network import Network, name_array
from cyclemod.cycles.open_cycles import OpenCycles, is_path, split
from cyclemod.cycles.open_flow import as_steady
from cyclemod.cycles.recorded import RecordedCycles
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.cycles.sums import common_label, edge_positions
from cyclemod.cycles.walk.steady import Kind
from cyclemod.io.stored.archive import (
    FilePath,
    open_archive,
    read_sparse,
    sparse_parts,
    write_archive,
)
from cyclemod.io.stored.names import hashable_name, plain_name
from cyclemod.io.stored.origins import store_origin, with_origin

#: A file has the first version that can hold it, so that earlier releases read all they can.
OPEN_VERSION, RECORDED_VERSION = 2, 3
_SETTINGS = ("steps", "seed", "stopped_by", "unfinished")


@contained()
def save_cycles(cycles: Cycles, path: FilePath) -> None:
    """Save the cycles with their network, so that other methods need no new sample.

    Parameters
    ----------
    cycles
        From `decompose`.
    path
        The file to write or replace. docs/outputs.md gives its format.

    Returns
    -------
    None

    Raises
    ------
    InputError
        If a node's name is not text, a number or a tuple of those.

    References
    ----------
    docs/outputs.md describes the format.

    Examples
    --------
    >>> import cyclemod, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save_cycles(cyclemod.decompose([("a", "b"), ("b", "a")]), f"{folder}/cycles.npz")
    """
    network = cycles.network
    header = {
        "content": "cycles",
        "source": cycles.source,
        "kind": network.kind,
        "notes": network.notes,
        "doubts": network.doubts,
        "files": network.files,
        **{key: getattr(cycles, key) for key in _SETTINGS},
        "names": [plain_name(name) for name in network.nodes],
    }
    arrays = {}
    if isinstance(cycles, OpenCycles):
        header |= {"version": OPEN_VERSION, "open": True}
        if isinstance(cycles, RecordedCycles):
            header["version"] = RECORDED_VERSION
            arrays = {} if cycles.durations is None else {"durations": cycles.durations}
        cycles = cycles.whole
    arrays |= {"starts": cycles.starts, "nodes": cycles.nodes, "weights": cycles.weights}
    arrays |= sparse_parts("network", cycles.network.weights)
    if cycles.batches is not None:
        arrays |= sparse_parts("batches", cycles.batches)
    if cycles.slack is not None:
        arrays["slack"] = cycles.slack
    if cycles.closed_steps is not None:
        arrays["closed_steps"] = cycles.closed_steps
    store_origin(network, header, arrays)
    write_archive(path, header, arrays)


def check_cycle_list(starts: Any, nodes: Any, weights: Any, size: int) -> None:
    """Raise ValueError unless the arrays are safe for kernels, which check no bounds."""
    kinds = (starts.dtype, nodes.dtype, weights.dtype) == (np.int64, np.int32, np.float64)
    shapes = nodes.ndim == weights.ndim == 1 and starts.shape == (len(weights) + 1,)
    if not (kinds and shapes and starts[0] == 0 and starts[-1] == len(nodes)):
        raise ValueError("the arrays do not fit together")
    in_range = nodes.min(initial=0) >= 0 and nodes.max(initial=0) < size
    if not (in_range and (np.diff(starts) > 0).all() and np.isfinite(weights).all()):
        raise ValueError("a cycle is out of range")


def _check_open(whole: Cycles) -> None:
    """Raise ValueError unless `split` can take the cycles apart."""
    network, outside = whole.network, len(whole.network) - 1
    if (edge_positions(network.weights, whole.starts, whole.nodes) < 0).any():
        raise ValueError("a cycle has an edge that the network lacks")
    if network.components.inside(network.weights).nnz < network.weights.nnz:
        raise ValueError("an edge lies on no cycle")
    if (np.add.reduceat(whole.nodes == outside, whole.starts[:-1], dtype=int) > 1).any():
        raise ValueError("a path passes the outside twice")


def _drawn_again(part: Cycles, digest: str) -> Cycles:
    """Return the whole sample, of which 0.1.0 stored only a part, its seed and its hash."""
    if part.steps is None or part.seed is None:
        raise ValueError("a thinned sample lacks its steps or its seed")
    limits.check("steps", part.steps, limits.STEPS)
    with collected():  # The first run has given the warnings.
        whole = NetworkSampler(part.network).sample(part.steps, part.seed, None)
    if hashlib.sha256(whole.starts.tobytes() + whole.nodes[::16].tobytes()).hexdigest() != digest:
        warn(
            "This file holds only a part of its sample, which was drawn again with the same steps "
            "and seed. The new draw is as precise, but differs from the first by sampling error."
        )
    return replace(whole, stopped_by=part.stopped_by)


def _closed_steps(cycles: Cycles, arrays: Any) -> Floats:
    """0.1.0 stored only their sum, which the strong components then share by their steps."""
    weights, components = cycles.network.weights, cycles.network.components
    if "closed_steps" in arrays:
        return arrays["closed_steps"].astype(np.float64).reshape(len(components))
    inside = components.total(components.inside(weights).sum(axis=1))
    return inside / inside.sum() * weights.sum() * (1 - (cycles.unfinished or 0))


def read_cycles(path: FilePath) -> Cycles:
    with open_archive(path, "cycles", RECORDED_VERSION) as (header, arrays):
        names = name_array([hashable_name(name) for name in header["names"]])
        is_open = header.get("open") is True
        size = len(names) + is_open  # The outside is the last node, and has no name.
        matrix = read_sparse(arrays, "network", size)
        starts, nodes, weights = arrays["starts"], arrays["nodes"], arrays["weights"]
        check_cycle_list(starts, nodes, weights, size)
        known = header["kind"] in get_args(Kind) and header["source"] in get_args(Source)
        if not (known and matrix.shape[0] == size and matrix.has_canonical_format):
            raise ValueError("the network is malformed")
        files = tuple((name, sha256) for name, sha256 in header["files"])
        doubts = tuple(map(str, header.get("doubts", ())))
        observed = matrix[:-1, :-1] if is_open else matrix
        stored = Network(names, observed, header["kind"], tuple(header["notes"]), files, doubts)
        stored = with_origin(stored, header, arrays)
        network = as_steady(matrix) if is_open else stored
        batches = read_sparse(arrays, "batches", len(weights)) if "batches_data" in arrays else None
        slack = arrays["slack"].reshape(len(weights)) if "slack" in arrays else None
        settings = {key: header[key] for key in _SETTINGS}
        cycles = Cycles(
            network, starts, nodes, weights, header["source"], batches, slack, **settings
        )
        homes = common_label(starts, nodes, network.components.labels)
        # A walk closes a cycle in the largest component, if there is one. A sequence need not.
        is_covered = cycles.closes_in_largest or cycles.is_observed or not len(network.components)
        if not (is_covered and np.array_equal(homes, cycles.component) and (homes >= 0).all()):
            raise ValueError("a cycle leaves its component")
        if "recorded" in header:
            _check_open(cycles)
            closed = np.count_nonzero(~is_path(starts, nodes, len(names)))
            durations = arrays["durations"].reshape(closed) if "durations" in arrays else None
            cycles = RecordedCycles.of(stored, cycles, durations)
        elif is_open:
            _check_open(cycles)
            cycles = split(stored, cycles)
        elif cycles.is_observed and len(cycles):
            cycles = replace(cycles, closed_steps=_closed_steps(cycles, arrays))
        elif "thinned_from" in header:
            cycles = _drawn_again(cycles, header["thinned_from"])
    for doubt in cycles.network.doubts:
        warn(doubt)
    return cycles
