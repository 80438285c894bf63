"""The part of cycles.npz that says how its network was counted."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse import vstack

from cyclemod._utils.arrays import Ints, without_diagonal
from cyclemod.cycles.network import Network
from cyclemod.cycles.steps import Steps
from cyclemod.data.series.counting import Arrow, Counting, Windows
from cyclemod.data.series.frame_time import FrameTime
from cyclemod.io.stored.archive import read_sparse, sparse_parts
from cyclemod.io.stored.steps import read_steps, store_steps

_OF_COUNTING = {"lag": int, "keeps_loops": bool, "has_made_states": bool}
_OF_WINDOWS = {
    "length": int,
    "lag": int,
    "has_modules": bool,
    "oscillates": bool,
}
_OF_ARROW = ("estimate", "lower", "upper", "p_value")


def store_origin(network: Network, header: dict[str, Any], arrays: dict[str, Any]) -> None:
    if isinstance(network.origin, Steps):
        store_steps(network.origin, header, arrays)
    if isinstance(counting := network.origin, Counting):
        header["series"] = {key: getattr(counting, key) for key in (*_OF_COUNTING, "frame_time")}
        if counting.runs is not None:
            arrays["runs"] = counting.runs
        if windows := counting.windows:
            header["windows"] = {key: getattr(windows, key) for key in _OF_WINDOWS}
            arrays |= sparse_parts("windows", vstack(windows.blocks, "csr"))
            if windows.labels is not None:
                arrays["windows_labels"] = windows.labels.astype(np.int64)
        if counting.arrow:
            header["arrow"] = vars(counting.arrow)


def with_origin(network: Network, header: dict[str, Any], arrays: Any) -> Network:
    if "recorded" in header:
        return replace(network, origin=read_steps(network, header["recorded"], arrays))
    if "series" not in header:
        network, header = _migrated(network, header)
    if "series" not in header:
        return network
    known = {key: kind(header["series"][key]) for key, kind in _OF_COUNTING.items()}
    windows = _windows(header["windows"], arrays, len(network)) if "windows" in header else None
    frame_time = FrameTime.stored(header["series"].get("frame_time"))
    runs = _runs(arrays["runs"], network) if "runs" in arrays else None
    arrow = _arrow(header["arrow"]) if "arrow" in header else None
    origin = Counting(**known, frame_time=frame_time, windows=windows, runs=runs, arrow=arrow)
    return replace(network, origin=origin)


def _arrow(stored: dict[str, Any]) -> Arrow:
    estimate, lower, upper, p_value = map(float, map(stored.__getitem__, _OF_ARROW))
    return Arrow(estimate, lower, upper, p_value, str(stored["seen_in"]), bool(stored["relaxes"]))


def _runs(runs: Ints, network: Network) -> Ints:
    can_jump = np.flatnonzero(np.diff(without_diagonal(network.weights).indptr))
    fits = runs.dtype == np.int64 and runs.shape[1:] == (3,) and len(runs) >= bool(len(can_jump))
    if not (fits and np.isin(runs[:, 0], can_jump).all() and (runs[:, 1:] > 0).all()):
        raise ValueError("the runs do not fit the network")
    return runs


def _windows(settings: dict[str, Any], arrays: Any, size: int) -> Windows:
    stacked = read_sparse(arrays, "windows", size)
    if not stacked.shape[0] or stacked.shape[0] % size:
        raise ValueError("the windows do not fit the network")
    blocks = tuple(stacked[first : first + size] for first in range(0, stacked.shape[0], size))
    labels = arrays.get("windows_labels")
    if labels is not None and not (
        labels.dtype == np.int64
        and labels.shape == (size,)
        and -1 <= min(labels) <= max(labels) < size
    ):
        raise ValueError("the modules do not fit the network")
    known = {key: kind(settings[key]) for key, kind in _OF_WINDOWS.items()}
    return Windows(blocks=blocks, labels=labels, **known)


def _migrated(network: Network, header: dict[str, Any]) -> tuple[Network, dict[str, Any]]:
    """Before 0.2.0 a file told of its series only in its notes, with these words."""
    notes = "\n".join(network.notes)
    if not (counts := re.search(r"(?m)^Frames: .*; lag: (\d+)\.$", notes)):
        return network, header
    series = {
        "lag": (lag := int(counts[1])),
        "keeps_loops": "Steps that stay in their state were dropped" not in notes,
        "has_made_states": "States made from the values:" in notes,
    }
    if lag > 1 and "Each block of time holds all the interleaved strands" not in notes:
        doubt = (
            f"These cycles were saved by a release whose blocks are wrong at a lag of {lag}: "
            "errors and intervals are too small, stability too high, and a reversible sequence "
            "may be called irreversible. Run again from the sequence itself."
        )
        network = replace(network, doubts=(*network.doubts, doubt))
    return network, header | {"series": series}
