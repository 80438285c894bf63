"""The warnings that only a time series gets."""

from collections.abc import Iterator

from cyclemod.data.account import Found
from cyclemod.data.series.hidden import MOST_IN_MODEL
from cyclemod.data.series.kinetics.kinetics import Kinetics
from cyclemod.data.series.measured import levelled_columns
from cyclemod.options import ALPHA, TITLES

#: A lag is too short if the chosen one is this many times as long.
_TOO_SHORT = 4
#: After so many relaxation times, one block has forgotten all but 5% of the last.
_RELAXATIONS = 3
#: The share of the steps that may lie in unfinished chains without a word.
_FEW_UNFINISHED = 0.05


def _is_lag_short(kinetics: Kinetics) -> bool:
    assert kinetics.series.windows is not None
    return kinetics.series.windows.lag >= _TOO_SHORT * kinetics.series.model_lag


def _has_failed(kinetics: Kinetics) -> bool:
    return kinetics.model is not None and kinetics.model.verdict == "failed"


def kinetic_cautions(kinetics: Kinetics) -> Iterator[str]:
    series, model, windows = kinetics.series, kinetics.model, kinetics.series.windows
    assert windows is not None
    yield from _about_steadiness(kinetics)
    if is_short := _is_lag_short(kinetics):
        yield (
            f"A lag of {series.lag:,} is too short for this series, which needs about "
            f"{windows.lag:,} frames. Noise at the modules' borders then counts as transitions, "
            "and the paper's methods find too many modules. Pass --lag auto."
        )
    if model and _has_failed(kinetics):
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


def method_cautions(kinetics: Kinetics, found: Found) -> Iterator[str]:
    """Only one warning of a run gives advice on the lag."""
    series, windows, count = kinetics.series, kinetics.series.windows, found.recommended.count
    assert windows is not None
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
    elif cut and not _is_lag_short(kinetics) and windows.lag >= _TOO_SHORT * series.lag:
        yield (
            "On steps of one frame these methods take noise for structure, and cut the series: "
            f"{', '.join(cut)}."
            + " Pass --lag auto to give them the model's lag."
            * (not _has_failed(kinetics))
        )
    if series.codebook and series.codebook.features.delay:
        yield (
            "Delayed states turn one way even in a reversible series, so their cycles show no "
            "arrow of time. The entropy production rate and its p-value do."
        )


def _about_steadiness(kinetics: Kinetics) -> Iterator[str]:
    series = kinetics.series
    if levelled := levelled_columns(series):
        yield (
            f"The baseline drifts in {', '.join(map(repr, levelled))}. Its running mean was taken "
            "out before the modules were sought."
        )
    if drifting := [name for name in kinetics.drifting if name not in levelled]:
        yield (
            f"The values drift inside the modules in {', '.join(map(repr, drifting))}. The series "
            "is not steady, so its times and their intervals may not hold beyond it."
        )
    if series.arrow and series.arrow.relaxes:
        yield (
            "The trajectories show a relaxation: they end elsewhere than they begin. That flow is "
            "left out of the entropy production, and the populations are no steady ones."
        )


def arrow_cautions(found: Found, p_value: float | None) -> Iterator[str]:
    if found.cycles.is_observed and p_value is not None and p_value > ALPHA:
        yield (
            f"The sequence cannot be told from a reversible one (p = {p_value:.2g}), so net "
            "fluxes and entropy production may be noise."
        )


def cycle_cautions(found: Found, lag: int) -> Iterator[str]:
    cycles, values = found.cycles, found.eigenvalues
    if not cycles.is_observed:
        return
    if (cycles.unfinished or 0) > _FEW_UNFINISHED:
        yield (
            f"{cycles.unfinished:.0%} of the steps lie in unfinished chains, so long cycles are "
            "undercounted. The trajectories are short for this many states."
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
