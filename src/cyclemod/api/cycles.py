"""`decompose`, `load_cycles` and `irreversibility`."""

from typing import Any

from cyclemod.api.public import public, takes
from cyclemod.cycles.cycles import Cycles
from cyclemod.data.series.irreversibility import irreversibility_p_value
from cyclemod.errors import InputError
from cyclemod.io.inputs import as_data
from cyclemod.io.stored.archive import FilePath
from cyclemod.io.stored.cycles import read_cycles
from cyclemod.options import SamplingOptions, Seeded


@takes(SamplingOptions)
def decompose(data: Any, options: SamplingOptions) -> Cycles:
    """Split the flow of a random walk into weighted cycles.

    Parameters
    ----------
    data
        A `Network`, anything that `read` takes, or `Trajectories`. The cycles of trajectories
        come from the data itself, unless another method is asked for. So do those of a network
        that was read from events or paths.

    Returns
    -------
    Cycles
        With weights w(γ) that add up to the flow on each edge. With `open` they are in the unit
        of the input, and `to_frame` also lists the one-way paths; see docs/open-flow.md.

    Raises
    ------
    InputError
        If there is no cycle, or there are too many for "exact".
    ConvergenceError
        If the stationary law cannot be solved.

    Examples
    --------
    >>> cycles = decompose([("a", "b"), ("b", "a"), ("b", "c"), ("c", "a")], method="exact")
    >>> cycles.to_frame()[["weight", "nodes"]]
       weight      nodes
    0     0.2     [a, b]
    1     0.2  [a, b, c]

    References
    ----------
    Djurdjevac Conrad, Banisch and Schütte, arXiv:1407.8039.
    """
    if isinstance(data, Cycles):
        raise InputError("these are cycles already; pass their network to decompose it again")
    return as_data(data).decompose(options)


@public()
def load_cycles(path: FilePath) -> Cycles:
    """Load what `save_cycles` or `cyclemod run` saved.

    Parameters
    ----------
    path
        A cycles.npz of this release or an earlier one. It holds no pickles, so it runs no code.

    Returns
    -------
    Cycles
        As they were saved, with their network. The warnings of reading it are given again.

    Raises
    ------
    InputError
        If the file is missing, damaged, too large, or from a newer release.

    References
    ----------
    docs/outputs.md describes the format.

    Examples
    --------
    >>> import cyclemod, tempfile
    >>> cycles = cyclemod.decompose([("a", "b"), ("b", "a")])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     cyclemod.save_cycles(cycles, f"{folder}/cycles.npz")
    ...     load_cycles(f"{folder}/cycles.npz").path(0)
    ['a', 'b']
    """
    return read_cycles(path)


@public()
def irreversibility(cycles: Cycles, *, seed: int = 0) -> float:
    """Return the p-value of the hypothesis that a sequence looks the same when run backwards.

    It is the test that the entropy production lies above 0, as in `irreversibility_p_value` of a
    run. No Markov property is assumed.

    Parameters
    ----------
    cycles
        The result of `decompose` on a sequence.
    seed
        It has no effect, since the test draws nothing at random.

    Returns
    -------
    float
        At least 10⁻⁴. A small value means that the sequence has an arrow of time.

    Raises
    ------
    InputError
        If the cycles are not those of a sequence of at least 32 steps.

    Examples
    --------
    >>> import cyclemod
    >>> irreversibility(cyclemod.decompose(cyclemod.read_sequence(list("abc" * 100))))
    0.0001

    References
    ----------
    docs/uncertainty.md gives the test's measured error rates.
    """
    Seeded.of(seed=seed)
    if (p_value := irreversibility_p_value(cycles)) is None:
        raise InputError("the test of irreversibility needs a sequence of at least 32 steps")
    return p_value
