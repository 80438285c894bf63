"""The second half of a run, for a job of its own or for several: from its cycles to its result."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from cyclemod._utils.flags import flags_by_key, options_from
from cyclemod._utils.threads import Records
from cyclemod.api.analyse import analysed, reported
from cyclemod.api.keywords import refuse_unknown
from cyclemod.api.public import public
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import InputError
from cyclemod.io.nodes.known import Known
from cyclemod.options import RUN_OPTIONS, AnalysisOptions
from cyclemod.report.recipe import Recipe
from cyclemod.report.result import Result
from cyclemod.report.run import share_of_replicates


class Replicates(NamedTuple):
    #: What they are replicates of, so that those of another run are refused.
    of: tuple[Any, ...]
    records: Records


def _identity(cycles: Cycles, options: AnalysisOptions) -> tuple[Any, ...]:
    sample = (cycles.source, cycles.steps, cycles.seed, len(cycles))
    return (cycles.network.fingerprint, *sample, str(Recipe((), (options,))))


@public()
def replicate_shard(cycles: Cycles, shard: int, shards: int, **options: Any) -> Replicates:
    """Run one job's share of the null networks and the bootstrap replicates of an analysis.

    Parameters
    ----------
    cycles
        The result of `find_cycles`.
    shard, shards
        This job's number from 0, and the number of jobs.
    options
        Those of `analyse` for the analysis, such as `significance` or `bootstrap`.

    Returns
    -------
    Replicates
        An object for `resume`. It can be pickled, for the same release to read.

    Raises
    ------
    InputError
        If there is no such shard, or an option does not fit the cycles.

    Examples
    --------
    >>> import cyclemod
    >>> network, options = cyclemod.datasets.barbell(4, 0.1), {"method": "qbar", "nulls": 2}
    >>> cycles = cyclemod.find_cycles(network, steps=10**4)
    >>> done = [replicate_shard(cycles, shard, 2, **options) for shard in (0, 1)]
    >>> "p_value" in resume(network, cycles, done, steps=10**4, **options).modules
    True

    References
    ----------
    docs/python.md shows a run in several jobs.
    """
    refuse_unknown("replicate_shard", options, flags_by_key([AnalysisOptions]))
    if not 0 <= shard < shards:
        raise InputError(f"there is no shard {shard} of {shards}")
    analysis = options_from(AnalysisOptions, options)
    known = Known.read(cycles.network, analysis)
    records = share_of_replicates(cycles, analysis, known, shard, shards)
    return Replicates(_identity(cycles, analysis), records)


@public()
def resume(
    data: Any, cycles: Cycles, replicates: Iterable[Replicates] = (), **options: Any
) -> Result:
    """Finish what `analyse` does, with the cycles and the replicates that other jobs found.

    Parameters
    ----------
    data
        Anything that `analyse` takes. It is read again.
    cycles
        The result of `find_cycles` on the same data.
    replicates
        Results of `replicate_shard`. Any share that is missing is run here.
    options
        All those of `analyse`, so that the report can say how to repeat the run.

    Returns
    -------
    Result
        With the same tables as that of `analyse`.

    Raises
    ------
    InputError
        If the cycles are those of other data, or the replicates those of another analysis.

    Examples
    --------
    >>> import cyclemod
    >>> network = cyclemod.datasets.barbell(4, 0.1)
    >>> cycles = cyclemod.find_cycles(network, exact=True)
    >>> resume(network, cycles, exact=True, method="qbar").modules["size"].tolist()
    [4, 4]

    References
    ----------
    docs/python.md shows a run in several jobs.
    """
    refuse_unknown("resume", options, flags_by_key(RUN_OPTIONS))
    identity = _identity(cycles, options_from(AnalysisOptions, options))
    done: Records = {}
    for share in replicates:
        if share.of != identity:
            raise InputError("these replicates were run on other cycles, or with other options")
        done |= share.records
    return reported(analysed(data, options, None, found=cycles, done=done))
