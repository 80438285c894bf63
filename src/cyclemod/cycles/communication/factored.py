"""Symmetric matrices Cᵀ diag(c) C, kept as their factors because the product fills in."""

from dataclasses import dataclass

import numpy as np

from cyclemod._utils.arrays import Floats, Ints, Sparse, csr_arrays, renumber, rows_of, with_data
from cyclemod._utils.caching import Value, cached_property, kept_on_owner
from cyclemod._utils.threads import in_threads
from cyclemod.cycles.communication import kernels
from cyclemod.cycles.communication.kernels import PANEL


@dataclass(frozen=True, eq=False)
class Incidence(Value):
    """C: how often each row (a cycle) holds each item (a node, or a group of nodes)."""

    rows: Sparse

    @cached_property
    def columns(self) -> Sparse:
        return Sparse(self.rows.T)


@dataclass(frozen=True, eq=False)
class Factored(Value):
    """The matrix Cᵀ diag(factors) C. Only `dense` and `sparse` cost more than a pass over C."""

    incidence: Incidence
    factors: Floats

    @property
    def size(self) -> int:
        return self.incidence.rows.shape[1]

    @property
    def entries(self) -> int:
        return self.incidence.rows.nnz

    @property
    def _rows(self) -> tuple[Ints, Ints, Floats]:
        return csr_arrays(self.incidence.rows)

    @property
    @kept_on_owner  # The spectrum and a search ask for it at the same moment.
    def dense(self) -> Floats:
        half = np.zeros((self.size, self.size))
        kernels.dense(*self._rows, self.factors, half)
        return half + half.T

    def sparse(self) -> Sparse:
        """Multiply the matrix out, which suits short cycles."""
        rows = self.incidence.rows
        return Sparse(rows.T @ with_data(rows, rows.data * self.factors[rows_of(rows)]))

    def times(self, vectors: Floats, threads: int | None = 1) -> Floats:
        """Return the product with the columns of `vectors`. No sum is split between threads."""
        result = np.empty(vectors.shape)

        def multiply(first: int) -> None:
            panel, product = _panel(self.size), _panel(self.size)
            width = min(PANEL, vectors.shape[1] - first)
            panel[:, :width] = vectors[:, first : first + width]
            kernels.product(*self._rows, self.factors, panel.ravel(), product.ravel())
            result[:, first : first + width] = product[:, :width]

        list(in_threads(multiply, range(0, vectors.shape[1], PANEL), threads))
        return result

    def without_zeros(self) -> "Factored":
        """Return the same matrix without the rows that add nothing to it."""
        kept = np.flatnonzero(self.factors)
        return Factored(Incidence(self.incidence.rows[kept]), self.factors[kept])

    def contracted(self, labels: Ints) -> "Factored":
        """Sum the items that share a label, and drop those labelled -1."""
        items, counts = np.empty(self.entries, np.int32), np.empty(self.entries, np.float32)
        shape = (len(self.factors), int(labels.max()) + 1)
        starts, where = np.zeros(shape[0] + 1, np.int32), np.full(shape[1], -1)
        kernels.regroup(*self._rows, labels.astype(np.int32), where, (starts, items, counts))
        rows = Sparse((counts[: starts[-1]], items[: starts[-1]], starts), shape=shape)
        return Factored(Incidence(rows), self.factors)

    def squares(self, labels: Ints) -> Floats:
        """Return Σ_m (items of the row with label m)² for each row; -1 is no label."""
        held, sums = np.zeros(labels.max() + 2), np.empty(len(self.factors))
        kernels.squares(*self._rows, labels.astype(np.int32), held, sums)
        return sums

    @cached_property
    def diagonal(self) -> Floats:
        sums = np.zeros(self.size)
        kernels.diagonal(*self._rows, self.factors, sums)
        return sums

    def connected_parts(self, labels: Ints) -> Ints:
        """Split each label into the parts that the matrix connects."""
        starts, items, _ = self._rows
        parent, room = np.arange(self.size), np.full((3, labels.max() + 1), -1)
        room[0] = np.bincount(labels)
        kernels.link_along_cycles(starts, items, labels.astype(np.int32), parent, room)
        return renumber(parent)

    def masked_product(self, loads: Sparse) -> Floats:
        """Return (matrix @ loads) at the stored entries of `loads`, which may be zeros."""
        parts = (loads.indptr.astype(np.int32), loads.indices.astype(np.int32), loads.data)
        return kernels.masked_product(*self._rows, self.factors, parts, loads.shape[1])

    def close_pairs(self, asked: Sparse, reach: int) -> tuple[Sparse, float]:
        """Count only items within `reach` places of each other on a row, read as a ring.

        Returns that part of the matrix on the symmetric pattern `asked`, and its whole sum.
        """
        pattern = (asked.indptr.astype(np.int32), asked.indices.astype(np.int32))
        sums, total = kernels.close_pairs(*self._rows, self.factors, pattern, reach)
        onward = with_data(asked, sums)
        return onward + onward.T, total


def _panel(size: int) -> Floats:
    """Return zeros whose rows each fill one cache line."""
    room = np.zeros((size + 1) * PANEL)
    return room[-room.ctypes.data % 64 // 8 :][: size * PANEL].reshape(size, PANEL)
