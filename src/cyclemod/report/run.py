"""Run every method and test that the options ask for, on one set of cycles."""

from dataclasses import replace
from typing import Any

from cyclemod._utils.messages import collected, note, warn
from cyclemod._utils.process import contained
from cyclemod._utils.threads import Records, Repeats
from cyclemod.cycles.cycles import Cycles
from cyclemod.data.data import Data
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError
from cyclemod.io.nodes.known import Known
from cyclemod.measures.given import given_modules
from cyclemod.measures.modules import Modules
from cyclemod.measures.resampling.bootstrap import bootstrap_all, bootstrap_repeats
from cyclemod.measures.resampling.significance import null_repeats, significance_of_all
from cyclemod.measures.resampling.stability import (
    affordable_resamples,
    own_stability,
    stability_of_all,
)
from cyclemod.methods.find import find
from cyclemod.options import METHODS, TITLES, AnalysisOptions, SearchOptions
from cyclemod.report.analysis import Analysis, Run
from cyclemod.report.several import search_each


@contained()
def analysis_of(
    data: Data,
    cycles: Cycles,
    options: AnalysisOptions,
    known: Known,
    run: Run,
    done: Records | None = None,
) -> Analysis:
    """`done` holds the nulls and bootstrap replicates that other jobs have run already."""
    if data.has_periods and options.needs_cycles:
        raise InputError("--period follows the recommended modules, so it needs the method auto")
    if not cycles.closes_in_largest and not options.needs_cycles:
        results = _without_cycles(data, cycles, options)
        stability = {method: own_stability(found) for method, found in results.items()}
        analysis = Analysis(data, cycles, options, known, run, results, stability=stability)
        is_resampled = options.bootstrap and not data.resamples_cycles
        return _resampled(analysis, done) if is_resampled else analysis
    results, partition, doubts = _found(cycles, options, known)
    analysis = Analysis(
        data, cycles, options, known, run, results, partition, search_warnings=doubts
    )
    analysis = _resampled(analysis, done)
    tested, nulls = _to_test(options, analysis.results, analysis.partition), options.null_count
    if not (nulls and tested):
        return analysis
    tables = significance_of_all(list(tested.values()), nulls, options, done)
    return replace(analysis, tests=dict(zip(tested, tables, strict=True)), nulls=nulls)


@contained()
def share_of_replicates(
    cycles: Cycles, options: AnalysisOptions, known: Known, shard: int, shards: int
) -> Records:
    """Run one job's share of the nulls and the bootstrap replicates of `analysis_of`."""
    if not cycles.closes_in_largest and not options.needs_cycles:
        return {}
    with collected():  # `analysis_of` will say it all.
        results, partition, _ = _found(cycles, options, known)
    stages: list[Repeats[Any]] = []
    if options.bootstrap:
        stages.append(bootstrap_repeats(list(results.values()), options.bootstrap, options.seed))
    if options.null_count:
        tested = list(_to_test(options, results, partition).values())
        stages.append(null_repeats(tested, options.null_count, options.seed))
    shares = (stage.some(range(shard, stage.count, shards), options.threads) for stage in stages)
    return {key: record for share in shares for key, record in share.items()}


def _found(
    cycles: Cycles, options: AnalysisOptions, known: Known
) -> tuple[dict[str, Modules], Modules | None, tuple[str, ...]]:
    """Return each method's modules, the user's, and the warnings of the searches."""
    if options.bootstrap:
        data_of(cycles.network).check_resampling(cycles)
    given = (
        None if known.partition is None else given_modules(cycles, known.partition, options.seed)
    )
    with collected() as messages:
        outcomes = search_each(cycles, options, known.cores)
    for line in messages.notes:
        note(line)
    results = {name: found for name, found in outcomes.items() if isinstance(found, Modules)}
    errors = {name: error for name, error in outcomes.items() if isinstance(error, Exception)}
    if not results:
        raise next(iter(errors.values()))
    for method, cause in errors.items():
        warn(f"{TITLES[method]} gave no result, and is left out: {cause}.")
    return results, given, tuple(messages.warnings)


def _without_cycles(data: Data, cycles: Cycles, options: AnalysisOptions) -> dict[str, Modules]:
    """Nobody can know beforehand that there is no cycle, so what needs one is skipped."""
    results = {
        method: Modules.of(find(cycles, SearchOptions.taken_from(options, method=method)), cycles)
        for method in options.methods
        if METHODS[method].is_whole
    }
    if others := [TITLES[method] for method in options.methods if method not in results]:
        cause = "The network has no cycle"
        if len(cycles.network.components):
            cause = "Nothing was found to circulate in the largest strong component"
        warn(f"{cause}, so these methods are left out: {', '.join(others)}.")
    idle = ["significance", "nulls", "resamples", "cores", "scale", "attach"]
    for name in options.changed(["bootstrap"] * data.resamples_cycles + idle):
        warn(f"{options.flag(name)} does not apply to a network with no cycle.")
    if options.partition is not None:
        warn("--partition is not scored on a network with no cycle; use cyclemod audit.")
    return results


def _resampled(analysis: Analysis, done: Records | None) -> Analysis:
    options, results, intervals = analysis.options, analysis.results, None
    stability = {
        name: own_stability(found) for name, found in results.items() if found.stability is not None
    }
    if count := options.bootstrap:
        intervals, shares = bootstrap_all(list(results.values()), count, options, done)
    else:
        results = {name: found for name, found in results.items() if METHODS[name].uses_cycles}
        affordable = affordable_resamples(
            analysis.cycles, has_modules=analysis.recommendation.has_modules
        )
        count = affordable if options.resamples is None else options.resamples
        if not (count and results):
            return replace(analysis, stability=stability)
        shares = stability_of_all(list(results.values()), count, options)
    stability |= dict(zip(results, shares, strict=True))
    return replace(analysis, stability=stability, resamples=count, intervals=intervals)


def _to_test(
    options: AnalysisOptions, results: dict[str, Modules], partition: Modules | None
) -> dict[str, Modules]:
    given = {"partition": partition} if partition else {}
    return results | given if options.significance or options.nulls else given
