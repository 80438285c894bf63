"""A study's fourth stage: run one of our methods on each run."""

from collections.abc import Iterable, Iterator
from dataclasses import fields, replace

from cyclemod import significance
from cyclemod._utils.arrays import keep_entries, with_data
from cyclemod._utils.messages import warn
from cyclemod._utils.process import contained
from cyclemod.cycles.cycles import Cycles
from cyclemod.errors import ConvergenceError, InputError
from cyclemod.measures.modules import Modules
from cyclemod.methods.find import find
from cyclemod.options import METHODS, NULLS, AnalysisOptions, SearchOptions
from cyclemod.search.partition import Partition
from studies.records import Answer, Run, Settings
from studies.timing import Stopwatch


@contained()
def modules_of(cycles: Cycles, options: SearchOptions) -> Modules:
    method = METHODS[options.method]
    if cycles.source == "trajectory" and not (method.uses_cycles or method.is_whole):
        # The baseline should know no more than the one walk does.
        flow = with_data(cycles.network.walk.flow, cycles.edge_flow)
        seen = keep_entries(flow, flow.data > 0)
        cycles = replace(cycles, network=replace(cycles.network, weights=seen, kind="weights"))
    return Modules.of(find(cycles, options), cycles)


def answers(
    runs: Iterable[Run], variants: dict[str, Settings], timed: Stopwatch, threads: int
) -> Iterator[Answer]:
    """`variants` holds the options of each label. The search's seed is the run's, unless given."""
    for run in runs:
        for label, given in variants.items():
            options = AnalysisOptions.as_they_apply(
                **{"seed": run.seed, "threads": threads} | given
            )
            try:
                yield _answer(run, label, options, timed)
            except (InputError, ConvergenceError) as error:
                if not run.error:
                    warn(f"{label} gave no result on some runs: {error}.")
                yield Answer(run.seed, run.steps, label, [], {"error": str(error)})


def _answer(run: Run, label: str, options: AnalysisOptions, timed: Stopwatch) -> Answer:
    if (cycles := run.cycles) is None or (run.error and options.needs_cycles):
        raise InputError(run.error)

    def search() -> Modules:  # On a copy if it is timed, so that nothing comes from a cache.
        copy = replace(cycles, network=replace(cycles.network)) if timed.on else cycles
        return modules_of(copy, SearchOptions.taken_from(options))

    found, seconds = timed(search)
    figures: Settings = {"modules": found.count, "qbar": found.qbar, "q": found.q}
    if timed.on:
        figures["seconds"] = run.seconds + seconds
    passed = None
    nulls = NULLS * options.significance if options.nulls is None else options.nulls
    if nulls and len(cycles):
        test = significance(found, nulls=nulls, seed=options.seed, threads=options.threads)
        passed = test["significant"].reindex(range(found.count), fill_value=False).tolist()
        figures["significant_modules"] = sum(passed)
    partition = Partition(**{field.name: getattr(found, field.name) for field in fields(Partition)})
    return Answer(run.seed, run.steps, label, [found.labels], figures, partition, passed)
