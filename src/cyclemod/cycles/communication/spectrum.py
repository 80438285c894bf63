"""The leading eigenpairs of 𝒫, their errors, and the gap that counts the modules."""

import warnings
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import eigh
from scipy.sparse.linalg import lobpcg

from cyclemod._utils.arrays import Floats, Ints
from cyclemod._utils.caching import Value, kept_on_owner
from cyclemod._utils.limits import DENSE_NODES
from cyclemod._utils.messages import report_progress
from cyclemod._utils.process import contained
from cyclemod._utils.threads import in_threads
from cyclemod.cycles.communication.factored import Factored, Incidence
from cyclemod.cycles.communication.graph import CommunicationGraph
from cyclemod.cycles.sums import node_sums, rayleigh_terms
from cyclemod.errors import ConvergenceError

#: Eigenpairs that are computed, by the dense solver and by the iterative one.
DENSE_COUNT, ITERATIVE_COUNT = 128, 25
#: Past this many nodes the iterative solver's memory counts, so it follows fewer.
HUGE_NODES, HUGE_COUNT = 300_000, 9
#: Iterations after which the solver has failed; each costs a pass over the cycles.
MAX_ITERATIONS = 200
#: A gap is clear if the next eigenvalue is this much lower, relatively.
CLEAR_GAP = 0.25
#: It is also clear if the next mode relaxes this many times faster.
SEPARATION = 10
#: An eigenvector that sits mostly on less than this share of the flow marks no module.
SLIVER = 0.01
#: A mode above this marks a set that is left so rarely that it is a module, however small.
_SLOW = 0.99
#: Residuals of the iterative solver: enough to see a gap, and to see the digits of a slow 1 − λ.
_RESIDUAL, _SLOW_RESIDUAL = 4e-3, 1e-8
#: Slow modes converge quickly, and are refined, only if the block reaches down to this value.
_FAST = 0.95
#: The solver may stall a little above its tolerance, so only this many times more is a failure.
_LENIENCE = 10
#: Share of the random start that is kept, so that the block has full rank even if 𝒫 has not.
_START_NOISE = 1e-6
#: The rounding error of an eigenvalue, and the least one that is safe to divide by.
_ROUNDING, _NONZERO = 1e-13, 1e-12
#: Decimals to which gaps are compared, so that rounding error neither breaks a tie nor is a gap.
_GAP_DECIMALS = 9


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

    @classmethod
    def of(cls, values: Floats, vectors: Floats, pi: Floats, *, complete: bool) -> "Spectrum":
        """Take the eigenpairs from a solver, as exact."""
        values = np.where(values < _ROUNDING, 0.0, np.minimum(values, 1.0))
        values[0] = 1.0
        # Since Σ π v² = 1, the nodes with v² > 1 / SLIVER hold less than SLIVER of the flow.
        on_sliver = np.array([pi @ (vector**2 * (vector**2 > 1 / SLIVER)) for vector in vectors.T])
        spread = np.flatnonzero((on_sliver < 0.5) | (values > _SLOW) | (values == 0))
        broad = int(np.argmax(np.append(on_sliver, 1) >= 0.5))
        return cls(values, vectors, np.zeros(len(values)), spread, complete, broad)

    def _gap_after(self, count: int) -> tuple[float, bool]:
        """Return the widest gap with `count` spread eigenvalues above it, and if it is clear."""
        values = np.append(self.values, 0) if self.complete else self.values
        bounds = np.append(self.spread, len(values))
        above = values[bounds[count - 1] : bounds[count] + 1] if count < len(bounds) else values[:0]
        if len(above) < 2:
            return 0.0, False
        gap = (-np.diff(above)).max()
        return round(gap, _GAP_DECIMALS), bool(gap > max(CLEAR_GAP * above[0], 10**-_GAP_DECIMALS))

    def is_clear(self, count: int) -> bool:
        """Whether a clear gap follows the first `count` spread eigenvalues."""
        return self._gap_after(count)[1] or self._separation(count) >= SEPARATION

    def _separation(self, count: int) -> float:
        """Return the ratio of relaxation times across a gap, which self-loops do not shrink."""
        if count > self.broad or count >= len(self.values):
            return 0.0
        return float((1 - self.values[count]) / max(1 - self.values[count - 1], _ROUNDING))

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
    """Return the leading eigenpairs of the graph's walk 𝒫.

    Parameters
    ----------
    graph
        From `CommunicationGraph.of`.
    threads
        For large graphs; None is all cores. The result does not depend on it.

    Returns
    -------
    Spectrum
        `values` from the largest, right `vectors` in columns, and the values' `stderr`. There are
        at most 128 from the dense solver, and 25 or 9 from the iterative one of large graphs.

    Raises
    ------
    ConvergenceError
        If the iterative solver stops short of its tolerance.

    References
    ----------
    Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.

    Examples
    --------
    >>> from cyclemod import decompose
    >>> cycles = decompose([("a", "b"), ("b", "a"), ("b", "c"), ("c", "b")], method="exact")
    >>> spectrum(CommunicationGraph.of(cycles)).values.round(3)
    array([1. , 0.5, 0. ])
    """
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
        loads = vectors[:, values > _NONZERO].T * root
        sums = [node_sums(len(pi), rows.indptr, rows.indices, load.copy()) for load in loads]
        values = values[: len(sums)]
        vectors = np.array(sums).T
        vectors /= pi[:, None]
        vectors /= np.sqrt(values)
    complete = len(values) >= min(rows.shape) or values[-1] < _NONZERO
    modes = Spectrum.of(values, vectors, pi, complete=complete)
    return replace(modes, stderr=_errors(graph, modes.values, vectors, threads))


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
        if not (residual := np.max(residuals[-1])) < _LENIENCE * tolerance:
            raise ConvergenceError("the eigenvalue solver", len(residuals), residual)
        return values, block

    # A block method, because Lanczos misses copies of the eigenvalues that traps put at 1.
    count = ITERATIVE_COUNT if size <= HUGE_NODES else HUGE_COUNT
    start = np.random.default_rng(0).standard_normal((size, count - 1))
    values, vectors = refine(multiply(start) + _START_NOISE * start, _RESIDUAL)
    slow = values > _SLOW
    if slow.any() and values[-1] < _FAST:
        values[slow], vectors[:, slow] = refine(vectors[:, slow], _SLOW_RESIDUAL)
    return np.append(1.0, values), np.column_stack([first / np.linalg.norm(first), vectors])


def _errors(
    graph: CommunicationGraph, values: Floats, vectors: Floats, threads: int | None
) -> Floats:
    """Spread over batches of vᵀ (I − λ diag π) v, which is the first-order change in λ."""
    if graph.batches is None:
        return np.zeros(len(values))
    rows, errors = graph.incidence.rows, np.full(len(values), np.nan)

    def error(index: int) -> float:
        vector, terms = np.ascontiguousarray(vectors[:, index]), np.empty(rows.shape[0])
        rayleigh_terms(rows.indptr, rows.indices, vector, values[index], terms)
        return graph.sampling_error(terms)

    count = min(len(values), ITERATIVE_COUNT)
    errors[:count] = list(in_threads(error, range(count), threads))
    return errors
