"""The tables, figures and warnings that only a time series has. Times are in the unit of --dt."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from cyclemod.analysis import Analysis
from cyclemod.kinetics.circulation import directed_turns
from cyclemod.kinetics.kinetics import MOST_IN_MODEL, Kinetics
from cyclemod.options import TITLES

#: Directed cycles that the summary lists.
_CYCLES = 10
#: A lag is too short if the chosen one is this many times as long.
_TOO_SHORT = 4
#: Modules that agree less with those of twice the window belong to no one time scale.
_PERSISTENT = 0.8
#: So few states may each have been meant for a module.
_FEW_MODULES = 6
_TRANSITIONS = ["source", "target", "count", "probability", "low", "high"]
_TEST = ["module", "lag", "predicted", "observed", "stderr", "fails"]


def in_time_units(table: pd.DataFrame, columns: list[str], kinetics: Kinetics) -> pd.DataFrame:
    if kinetics.series.dt == (1, "frames"):
        return table
    return table.assign(**{name: table[name] * kinetics.series.dt[0] for name in columns})


def kinetic_tables(kinetics: Kinetics) -> dict[str, pd.DataFrame]:
    model = kinetics.model
    return {
        "transitions": model.transitions if model else pd.DataFrame(columns=_TRANSITIONS),
        "timescales": in_time_units(kinetics.time_scales, ["timescale", "low", "high"], kinetics),
        "markov_test": model.test if model else pd.DataFrame(columns=_TEST),
        "typical_frames": kinetics.typical_frames,
    }


def kinetic_summary(kinetics: Kinetics | None) -> dict[str, Any]:
    if not kinetics:
        return {"entropy_production_rate": None, "kinetics": None}
    series, model, rate = kinetics.series, kinetics.model, None
    dt, unit = series.dt
    if bound := kinetics.dissipation:
        rate = dict(
            zip(("estimate", "lower", "upper"), (own / dt for own in bound.interval), strict=True)
        )
        rate |= {"unit": f"nats per {series.per_time}", "seen_in": bound.seen_in}  # type: ignore[dict-item]
    turns = directed_turns(kinetics.cycles, kinetics.modules.known_frames)
    assert series.windows is not None
    figures = {
        "frames": len(series),
        "lag": series.lag,
        "suggested_lag": series.windows.lag,
        "window": series.windows.length,
        "delay": series.codebook.features.delay if series.codebook else 0,
        "min_stay": kinetics.shortest_stay,
        "dt": dt,
        "time_unit": unit,
        "timescales": list(model.time_scales(series.lag)["timescale"] * dt) if model else [],
        "markov_test": model.verdict if model else None,
        "circulation": turns[:_CYCLES].to_dict("records"),
    }
    return {"entropy_production_rate": rate, "kinetics": figures}


def kinetic_cautions(analysis: Analysis) -> Iterator[str]:
    if not (kinetics := analysis.kinetics):
        return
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
    count = int(analysis.recommendation.labels.max()) + 1
    if series.codebook and count > max(len(series.states) / 2, _FEW_MODULES):
        yield "Most modules are a single made state, so they may be slices of one slow drift."
    elif windows.has_modules and windows.persistence < _PERSISTENT:
        yield (
            "The modules change with the time scale on which they are sought, as on a landscape "
            "without barriers. They may be slices of one slow drift."
        )
    cut = [
        f"{TITLES[key]} into {own.count:,}"
        for key, own in analysis.by_component.items()
        if own.count >= 2 * count
    ]
    if windows.oscillates and cut:
        yield (
            f"The series oscillates, and these methods cut it into arcs: {', '.join(cut)}. An arc "
            "is a phase of a cycle, and no state that the series stays in."
        )
    if series.codebook and series.codebook.features.delay and analysis.irreversibility is not None:
        yield (
            "Delayed states turn one way even in a reversible series, so their cycles and the "
            "p-value of irreversibility show no arrow of time. The entropy production rate does."
        )
