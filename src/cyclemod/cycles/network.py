"""A weighted directed network, checked once on entry."""

import hashlib
import re
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints, Sparse, rows_of, with_data, without_diagonal
from cyclemod._utils.caching import Value, cached_property
from cyclemod._utils.process import contained
from cyclemod.cycles.walk.steady import Components, Kind, Walk, cyclic_components, solve_walk
from cyclemod.errors import InputError, NoCycleError

Names = NDArray[Any]

#: Numbers in names are padded to this many digits for sorting, which covers 64-bit identifiers.
_DIGITS = 24
NO_CYCLE = "the network has no cycle: no node can return to itself, so only the method auto applies"


@dataclass(frozen=True, eq=False, repr=False)
class Network(Value):
    """Named nodes and the weights between them. Get one from `cyclemod.read`.

    Nodes stand in natural order, so the order of a file's rows never changes a result.
    """

    nodes: Names
    #: weights[x, y] belongs to the edge from nodes[x] to nodes[y].
    weights: Sparse
    kind: Kind = "weights"
    #: What was read, in words.
    notes: tuple[str, ...] = ()
    #: The name and SHA-256 of each file that was read.
    files: tuple[tuple[str, str], ...] = ()
    #: The warnings of reading it, which saved cycles keep.
    doubts: tuple[str, ...] = ()
    #: How the weights were counted, if they were. Only data/ and io/ look inside.
    origin: object = None

    def __len__(self) -> int:
        return len(self.nodes)

    def __repr__(self) -> str:
        return f"<Network of {len(self):,} nodes and {self.weights.nnz:,} edges>"

    @cached_property
    def components(self) -> Components:
        return Components(cyclic_components(self.weights))

    @cached_property
    def walk(self) -> Walk:
        if not len(self.components):
            raise NoCycleError(NO_CYCLE)
        return solve_walk(self.weights, self.components, self.kind)

    @cached_property
    def shares(self) -> Sparse:
        """Each edge's share of the observed weight."""
        scaled = self.weights.data / self.weights.data.max()  # This keeps the sum finite.
        return with_data(self.weights, scaled / scaled.sum())

    @cached_property
    def index(self) -> dict[Hashable, int]:
        """Each node's position in `nodes`."""
        return {name: position for position, name in enumerate(self.nodes)}

    @cached_property
    def labels(self) -> pd.Index:
        """The nodes as the index of a table."""
        return pd.Index(self.nodes, dtype=object, name="node", tupleize_cols=False)

    @cached_property
    def fingerprint(self) -> str:
        """A hash of the edges, by position."""
        digest = hashlib.sha256(self.kind.encode())
        for part in (self.weights.indptr, self.weights.indices, self.weights.data):
            digest.update(part.astype(np.float64))
        return digest.hexdigest()

    def largest_component(self) -> "Network":
        """Return the largest strong component, as a network that has forgotten any events."""
        if not len(self.components):
            raise NoCycleError("the network has no cycle, and so no strong component to keep")
        kept = self.components.members(0)
        return replace(
            self, nodes=self.nodes[kept], weights=self.weights[kept][:, kept], origin=None
        )

    def without_loops(self) -> "Network":
        """Return the network without its self-loops."""
        note = f"Dropped {np.count_nonzero(self.weights.diagonal()):,} self-loops."
        return replace(self, weights=without_diagonal(self.weights), notes=(*self.notes, note))


def name_array(names: Sequence[Hashable] | Names) -> Names:
    """Return the names as an array of Python objects; tuples stay whole."""
    listed = names.tolist() if isinstance(names, np.ndarray) else names
    return np.fromiter(listed, object, len(listed))


def natural_order(names: Names) -> Ints:
    """Return the order that sorts names as people do.

    >>> natural_order(name_array(["n10", "n9", "m"]))
    array([2, 1, 0])
    """
    if set(map(type, names)) == {int} and 0 <= min(names) <= max(names) < 2**63:
        return np.argsort(names.astype(np.int64), kind="stable")  # Text takes 30 times as long.
    texts = list(map(str, names))
    padded = re.compile(r"[0-9]+").sub
    keys = [
        f"{text.zfill(_DIGITS)}\0{text}"
        if text.isdigit()
        else padded(lambda digits: digits[0].zfill(_DIGITS), text) + "\0" + text
        for text in texts
    ]
    return np.array(sorted(range(len(keys)), key=keys.__getitem__), dtype=np.int64)


def weight_fault(weights: Floats) -> tuple[int, str] | None:
    """Return the position of the first weight that cannot be used, and what is wrong with it."""
    bad = np.flatnonzero(~((weights >= 0) & np.isfinite(weights)))
    if not len(bad):
        return None
    value = weights[bad[0]]
    if np.isfinite(value):
        return int(bad[0]), f"negative ({value:g})"
    return int(bad[0]), "NaN (not a number)" if np.isnan(value) else "infinite"


@contained()
def from_edges(
    names: Sequence[Hashable] | Names,
    sources: ArrayLike,
    targets: ArrayLike,
    weights: ArrayLike,
    *,
    kind: Kind = "weights",
    notes: Sequence[str] = (),
) -> Network:
    """Build a network from edges given as positions in `names`. Every input passes through here.

    Repeated edges add up, and a weight of zero is no edge.
    """
    nodes, values = name_array(names), np.asarray(weights, dtype=np.float64)
    sources, targets = np.asarray(sources, np.int32), np.asarray(targets, np.int32)
    if not len(nodes):
        raise InputError("the input is empty: it has no nodes")
    limits.check("nodes", len(nodes), limits.NODES)
    limits.check("edges", len(values), limits.EDGES)
    if kind == "rates":  # A generator's diagonal follows from the rest.
        values = np.where((sources == targets) & np.isfinite(values), 0.0, values)
    if fault := weight_fault(values):
        edge = f"{nodes[sources[fault[0]]]!r} → {nodes[targets[fault[0]]]!r}"
        on_diagonal = sources[fault[0]] == targets[fault[0]] and values[fault[0]] < 0
        hint = "; for a rate matrix pass --rates" if on_diagonal else ""
        raise InputError(f"the weight of the edge {edge} is {fault[1]}{hint}")

    order = natural_order(nodes)
    place = np.argsort(order).astype(np.int32)
    edges = slice(None) if values.all() else np.flatnonzero(values)
    matrix = _add_up(place[sources[edges]], place[targets[edges]], values[edges], len(nodes))
    if not np.isfinite(matrix.data).all():
        raise InputError("repeated edges add up to an infinite weight")
    return Network(nodes[order], matrix, kind, tuple(notes))


def _add_up(sources: Ints, targets: Ints, weights: Floats, size: int) -> Sparse:
    matrix = Sparse((weights, (sources, targets)), shape=(size, size))
    if matrix.nnz < len(weights) and (weights != np.round(weights)).any():
        # A sum of fractions depends on the order of its terms, so fix that in the rows with sums.
        has_sums = np.bincount(sources, minlength=size) > np.diff(matrix.indptr)
        order = np.flatnonzero(has_sums[sources])
        order = order[np.argsort(weights[order])]
        again = Sparse((weights[order], (sources[order], targets[order])), shape=(size, size))
        matrix.data[has_sums[rows_of(matrix)]] = again.data
    return matrix
