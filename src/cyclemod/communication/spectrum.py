"""The leading eigenpairs of 𝒫, their errors, and the gap that counts the modules."""

import warnings
from dataclasses import dataclass

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import lobpcg

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.caching import Value, kept_on_owner
from cyclemod._utils.limits import DENSE_NODES
from cyclemod._utils.messages import report_progress
from cyclemod._utils.process import contained
from cyclemod.communication.factored import Factored, Incidence
from cyclemod.communication.graph import CommunicationGraph
from cyclemod.cycles.sums import cycle_sums, node_sums
from cyclemod.errors import ConvergenceError

#: Eigenpairs that are computed, by the dense solver and by the iterative one.
DENSE_COUNT, ITERATIVE_COUNT = 128, 25
#: Past this many nodes the iterative solver's memory counts, so it follows fewer.
HUGE_NODES, HUGE_COUNT = 300_000, 9
MAX_ITERATIONS = 200
#: A gap is clear if the next eigenvalue is this much lower, relatively.
CLEAR_GAP = 0.25
#: It is also clear if the next mode relaxes this many times faster.
SEPARATION = 10
#: An eigenvector that sits mostly on less than this share of the flow marks no module.
SLIVER = 0.01
_RESIDUAL = 4e-3


@dataclass(frozen=True, eq=False)
class Spectrum(Value):
    """Eigenvalues of 𝒫 from the largest, with right eigenvectors that are orthonormal for π."""

    values: Floats
    vectors: Floats
    #: Sampling errors, to first order. They hold for eigenvalues that stand apart.
    stderr: Floats
    #: Positions of the eigenpairs that may mark modules: all but the slivers.
    spread: Ints
    #: Whether `values` holds every eigenvalue that is not zero.
    complete: bool
    #: How many eigenvectors come before the first one that sits on a sliver.
    broad: int

    def _gap_after(self, count: int) -> tuple[float, bool]:
        """Return the widest gap with `count` spread eigenvalues above it, and if it is clear."""
        values = np.append(self.values, 0) if self.complete else self.values
        bounds = np.append(self.spread, len(values))
        above = values[bounds[count - 1] : bounds[count] + 1] if count < len(bounds) else values[:0]
        if len(above) < 2:
            return 0.0, False
        gaps = -np.diff(above)
        return round(gaps.max(), 9), bool(gaps.max() > max(CLEAR_GAP * above[0], 1e-9))

    def is_clear(self, count: int) -> bool:
        """Whether a clear gap follows the first `count` spread eigenvalues."""
        return self._gap_after(count)[1] or self._separation(count) >= SEPARATION

    def _separation(self, count: int) -> float:
        """Return the ratio of relaxation times across a gap, which self-loops do not shrink."""
        if count > self.broad or count >= len(self.values):
            return 0.0
        return float((1 - self.values[count]) / max(1 - self.values[count - 1], 1e-13))

    def separated_counts(self) -> list[int]:
        """Return each number of modules that hold the flow far longer than any finer part does."""
        return [k for k in range(2, self.broad + 1) if self._separation(k) >= SEPARATION]

    def clear_gap(self, most: int) -> int | None:
        """Return the count from 2 to `most` with the widest gap, if that gap is clear."""
        counts = range(2, min(most, len(self.spread)) + 1)
        count = max(counts, key=lambda count: self._gap_after(count)[0], default=None)
        widest = count if count and self._gap_after(count)[1] else None
        # On finely sampled data every state is sticky, so the widest gap follows the last one.
        if widest is None or self.spread[widest - 1] == self.spread[-1]:
            separated = set(counts).intersection(self.separated_counts())
            return max(sorted(separated), key=self._separation, default=widest)
        return widest


@contained()
def spectrum(graph: CommunicationGraph, *, threads: int | None = 1) -> Spectrum:
    """Return the leading eigenpairs of the graph's walk 𝒫."""
    return _solve(graph, threads=threads)


@kept_on_owner
def _solve(graph: CommunicationGraph, *, threads: int | None) -> Spectrum:
    report_progress("Finding eigenvalues")
    rows, pi = graph.incidence.rows, graph.pi
    if len(graph) <= max(DENSE_NODES, len(graph.weights)):
        values, vectors = _leading(graph.factored, 1 / np.sqrt(pi), np.sqrt(pi), threads)
        vectors = vectors / np.sqrt(pi)[:, None]
    else:  # 𝒬 has the same eigenvalues on fewer states, and B carries its eigenvectors over.
        on_cycles = Factored(Incidence(graph.incidence.columns), 1 / pi)
        root = np.sqrt(graph.factored.factors)
        values, vectors = _leading(on_cycles, root, root * graph.lengths, threads)
        loads = vectors[:, values > 1e-12].T * root
        sums = [node_sums(len(pi), rows.indptr, rows.indices, load.copy()) for load in loads]
        values = values[: len(sums)]
        vectors = np.array(sums).T
        vectors /= pi[:, None]
        vectors /= np.sqrt(values)
    complete = len(values) >= min(rows.shape) or values[-1] < 1e-12
    values = np.where(values < 1e-13, 0.0, np.minimum(values, 1.0))
    values[0] = 1.0
    # Since Σ π v² = 1, the nodes with v² > 1 / SLIVER hold less than SLIVER of the flow.
    on_sliver = np.array([pi @ (vector**2 * (vector**2 > 1 / SLIVER)) for vector in vectors.T])
    # A set that is left this rarely is a module, however little flow it holds.
    spread = np.flatnonzero((on_sliver < 0.5) | (values > 0.99) | (values == 0))
    broad = int(np.argmax(np.append(on_sliver, 1) >= 0.5))
    return Spectrum(values, vectors, _errors(graph, values, vectors), spread, complete, broad)


def _leading(
    matrix: Factored, scaling: Floats, first: Floats, threads: int | None
) -> tuple[Floats, Floats]:
    """Return the top eigenpairs of diag(scaling) matrix diag(scaling), whose first is known."""
    size = matrix.size
    if size <= DENSE_NODES:
        scaled = matrix.dense * scaling[:, None] * scaling
        # The drivers for a subset can fail on many equal eigenvalues; this one does not.
        values, vectors = eigh(scaled, driver="evd")
        return values[::-1][:DENSE_COUNT], vectors[:, ::-1][:, :DENSE_COUNT].copy()

    def multiply(block: Floats) -> Floats:
        return scaling[:, None] * matrix.times(scaling[:, None] * block, threads)

    def refine(block: Floats, tolerance: float) -> tuple[Floats, Floats]:
        # We judge the residuals ourselves.
        warnings.filterwarnings("ignore", category=UserWarning, module=__name__)
        values, block, residuals = lobpcg(
            multiply,
            block,
            Y=first[:, None],
            tol=tolerance,
            maxiter=MAX_ITERATIONS,
            retResidualNormsHistory=True,
        )
        if not (residual := np.max(residuals[-1])) < 10 * tolerance:
            raise ConvergenceError("the eigenvalue solver", len(residuals), residual)
        return values, block

    # A block method, because Lanczos misses copies of the eigenvalues that traps put at 1.
    count = ITERATIVE_COUNT if size <= HUGE_NODES else HUGE_COUNT
    start = np.random.default_rng(0).standard_normal((size, count - 1))
    values, vectors = refine(multiply(start) + 1e-6 * start, _RESIDUAL)
    slow = values > 0.99
    if slow.any() and values[-1] < 0.95:  # Here the digits of 1 − λ matter, and come cheaply.
        values[slow], vectors[:, slow] = refine(vectors[:, slow], 1e-8)
    return np.append(1.0, values), np.column_stack([first / np.linalg.norm(first), vectors])


def _errors(graph: CommunicationGraph, values: Floats, vectors: Floats) -> Floats:
    """Spread over batches of vᵀ (I − λ diag π) v, which is the first-order change in λ."""
    if graph.batches is None:
        return np.zeros(len(values))
    rows, errors = graph.incidence.rows, np.full(len(values), np.nan)
    for index in range(min(len(values), ITERATIVE_COUNT)):
        vector = np.ascontiguousarray(vectors[:, index])
        sums = cycle_sums(rows.indptr, rows.indices, vector)
        squares = cycle_sums(rows.indptr, rows.indices, vector**2)
        changes = graph.batch_sums(sums**2 / graph.lengths - values[index] * squares)
        errors[index] = changes.std(ddof=1) / np.sqrt(len(changes))
    return errors
