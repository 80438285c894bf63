"""Symmetric matrices Cᵀ diag(c) C, kept as their factors because the product fills in."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from cyclemod.arrays import Floats, Ints, Sparse, group_by, renumber
from cyclemod.communication import kernels
from cyclemod.runtime import in_threads

#: Columns that are multiplied together: one cache line of them.
PANEL = 8


@dataclass(frozen=True, eq=False)
class Incidence:
    """C: how often each row (a cycle) holds each item (a node, or a group of nodes)."""

    rows: Sparse

    @cached_property
    def columns(self) -> Sparse:
        return Sparse(self.rows.T)


def _parts(matrix: Sparse) -> tuple[Ints, Ints, Floats]:
    return matrix.indptr, matrix.indices, matrix.data


@dataclass(frozen=True, eq=False)
class Factored:
    """The matrix Cᵀ diag(factors) C. Every method but `dense` is linear in the size of C."""

    incidence: Incidence
    factors: Floats

    @property
    def size(self) -> int:
        return self.incidence.rows.shape[1]

    @property
    def entries(self) -> int:
        return self.incidence.rows.nnz

    def with_factors(self, factors: Floats) -> "Factored":
        return replace(self, factors=factors)

    @cached_property
    def dense(self) -> Floats:
        half = kernels.dense(*_parts(self.incidence.rows), self.factors, self.size)
        return half + half.T

    def times(self, vectors: Floats, threads: int = 1) -> Floats:
        """Return the product with the columns of `vectors`. No sum is split between threads."""
        result = np.empty(vectors.shape)

        def multiply(first: int) -> None:
            panel = np.zeros((self.size, PANEL))
            width = min(PANEL, vectors.shape[1] - first)
            panel[:, :width] = vectors[:, first : first + width]
            product = kernels.product(*_parts(self.incidence.rows), self.factors, panel)
            result[:, first : first + width] = product[:, :width]

        list(in_threads(multiply, range(0, vectors.shape[1], PANEL), threads))
        return result

    def contracted(self, labels: Ints) -> "Factored":
        """Sum the items that share a label, and drop those labelled -1."""
        items, counts = np.empty(self.entries, np.int32), np.empty(self.entries, np.float32)
        starts = kernels.regroup(
            *_parts(self.incidence.rows), labels.astype(np.int32), items, counts
        )
        shape = (len(self.factors), int(labels.max()) + 1)
        rows = Sparse((counts[: starts[-1]], items[: starts[-1]], starts), shape=shape)
        return Factored(Incidence(rows), self.factors)

    def squares(self, labels: Ints) -> Floats:
        """Return Σ_m (items of the row with label m)² for each row; -1 is no label."""
        return kernels.squares(*_parts(self.incidence.rows), labels.astype(np.int32))

    def diagonal(self) -> Floats:
        return kernels.diagonal(*_parts(self.incidence.rows), self.factors, self.size)

    def connected_parts(self, labels: Ints) -> Ints:
        """Split each label into the parts that the matrix connects."""
        starts, items, _ = _parts(self.incidence.rows)
        return renumber(kernels.link_along_cycles(starts, items, labels.astype(np.int32)))

    def sampled_product(self, loads: Sparse, asked: Sparse, threads: int = 1) -> Floats:
        """Return (loads @ matrix) at the stored entries of `asked`, and nowhere else."""
        sums, count = np.empty(asked.nnz), asked.shape[0]
        arguments = (_parts(self.incidence.columns), self.factors, _parts(loads))
        cuts = np.unique(np.linspace(0, count, 4 * threads + 1).astype(int))

        def fill(part: int) -> None:
            kernels.pair_sums(
                *arguments, (asked.indptr, asked.indices), cuts[part], cuts[part + 1], sums
            )

        list(in_threads(fill, range(len(cuts) - 1), threads))
        return sums


def membership(labels: Ints, count: int) -> Sparse:
    """Return the label-by-item matrix of ones."""
    starts, items = group_by(labels, count)
    parts = (np.ones(len(items)), items.astype(np.int32), starts.astype(np.int32))
    return Sparse(parts, shape=(count, len(labels)))
