"""The warnings that only a time series gets."""

from collections.abc import Iterator

from cyclemod.data.account import Found
from cyclemod.data.series.kinetics.kinetics import MOST_IN_MODEL, Kinetics
from cyclemod.options import ALPHA, TITLES

#: A lag is too short if the chosen one is this many times as long.
_TOO_SHORT = 4
#: Modules that agree less with those of twice the window belong to no one time scale.
_PERSISTENT = 0.8
#: So few states may each have been meant for a module.
_FEW_MODULES = 6
#: After so many relaxation times, one block has forgotten all but 5% of the last.
_RELAXATIONS = 3
#: The share of the steps that may lie in unfinished chains without a word.
_FEW_UNFINISHED = 0.05


def kinetic_cautions(kinetics: Kinetics, found: Found, p_value: float | None) -> Iterator[str]:
    series, model, windows = kinetics.series, kinetics.model, kinetics.series.windows
    assert windows is not None
    is_short = windows.lag >= _TOO_SHORT * series.lag
    if is_short:
        yield (
            f"A lag of {series.lag:,} is too short for this series, which needs about "
            f"{windows.lag:,} frames. Noise at the modules' borders then counts as transitions, "
            "and the paper's methods find too many modules. Pass --lag auto."
        )
    if model and model.verdict == "failed":
        worst = model.test.loc[
            (model.test["observed"] - model.test["predicted"]).abs()[model.test["fails"]].idxmax()
        ]
        yield (
            "The Markov model between modules fails the Chapman–Kolmogorov test: the chance to be "
            f"in module {worst['module']} again after {worst['lag']:,} frames is "
            f"{worst['observed']:.0%}, and it says {worst['predicted']:.0%}. Its times are rough"
            + ("." if is_short else "; a longer --lag may help.")
        )
    if not model:
        yield f"There is no Markov model between more than {MOST_IN_MODEL} modules; see --modules."
    count = found.recommended.count
    if series.codebook and count > max(len(series.states) / 2, _FEW_MODULES):
        yield "Most modules are a single made state, so they may be slices of one slow drift."
    elif windows.has_modules and windows.persistence < _PERSISTENT:
        yield (
            "The modules change with the time scale on which they are sought, as on a landscape "
            "without barriers. They may be slices of one slow drift."
        )
    cut = [
        f"{TITLES[key]} into {partition.count:,}"
        for key, partition in found.partitions.items()
        if partition.count >= 2 * count
    ]
    if windows.oscillates and cut:
        yield (
            f"The series oscillates, and these methods cut it into arcs: {', '.join(cut)}. An arc "
            "is a phase of a cycle, and no state that the series stays in."
        )
    if series.codebook and series.codebook.features.delay and p_value is not None:
        yield (
            "Delayed states turn one way even in a reversible series, so their cycles and the "
            "p-value of irreversibility show no arrow of time. The entropy production rate does."
        )


def cycle_cautions(found: Found, lag: int, p_value: float | None) -> Iterator[str]:
    cycles, values = found.cycles, found.eigenvalues
    if not cycles.is_observed:
        return
    if (cycles.unfinished or 0) > _FEW_UNFINISHED:
        yield (
            f"{cycles.unfinished:.0%} of the steps lie in unfinished chains, so long cycles are "
            "undercounted. The trajectories are short for this many states."
        )
    if p_value is not None and p_value > ALPHA:
        yield (
            f"The sequence cannot be told from a reversible one (p = {p_value:.2g}), so net "
            "fluxes and entropy production may be noise."
        )
    if len(values) < 2 or cycles.batches is None:
        return
    # The strands of a lag run side by side, so only the steps of one measure a block's time.
    block = (cycles.steps or 0) / cycles.batches.shape[0] / lag
    if block * (1 - values[1]) >= _RELAXATIONS:
        return
    length = f"{block:,.0f} steps" if lag == 1 else f"{block:,.1f} steps of {lag} frames"
    if found.options.bootstrap:
        yield (
            f"A bootstrap block has {length}, which is short for the slowest "
            "process. The intervals are likely too narrow."
        )
    if lag > 1 and p_value is not None and p_value <= ALPHA:
        yield (
            f"The test of irreversibility rests on blocks of only {length}, so its p-value may be "
            "too small. Lower --lag."
        )
