"""What the report says in words about a time series."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from cyclemod._utils.words import counted, joined, path_text
from cyclemod.data.account import Found
from cyclemod.data.sections import Heading, Paragraph, Picture, Section, Table

_VERDICTS = {
    "passed": "The Markov model between modules passes the Chapman–Kolmogorov test.",
    "failed": "The Markov model between modules fails the Chapman–Kolmogorov test.",
    "undecided": "The series changes its module too seldom to test a Markov model.",
}


def _figure(value: float) -> str:
    return f"{value:,.0f}" if 100 <= value < 1e9 else f"{value:.3g}"


def _lag(figures: dict[str, Any]) -> str:
    frames = counted(figures["lag"], "frame")
    if figures["time_unit"] == "frames":
        return frames
    return f"{_figure(figures['lag'] * figures['dt'])} {figures['time_unit']} ({frames})"


def about_series(summary: dict[str, Any]) -> Iterator[str]:
    """Yield its slowest process, its circulation and its dissipation."""
    figures = summary["kinetics"]
    if slowest := next(iter(figures["timescales"]), None):
        yield (
            f"The slowest process between modules takes {_figure(slowest)} {figures['time_unit']}, "
            f"at a lag of {_lag(figures)}."
        )
    for cycle in figures["circulation"][:1]:
        how = f"at an affinity of {cycle['affinity']:.3g}"
        route = path_text(cycle["modules"])
        yield f"It makes {cycle['net_turns']:,} net turns round {route}, {how}."
    if figures["turns"]:
        period = f"{_figure(figures['period'])} {figures['time_unit']}"
        yield f"In all it winds {figures['turns']:,.0f} times, with a mean period of {period}."
    if rate := summary["entropy_production_rate"]:
        beyond = " beyond its relaxation" * figures["relaxes"]
        interval = f"95% interval {rate['lower']:.3g} to {rate['upper']:.3g}"
        if figures["irreversible"]:
            amount = f"{rate['estimate']:.3g} {rate['unit']}"
            yield (
                f"It is irreversible{beyond}: its entropy production, as a lower bound, is "
                f"{amount} ({interval})."
            )
        else:
            yield f"No entropy production can be seen{beyond} ({interval} {rate['unit']})."


def about_model(summary: dict[str, Any]) -> Iterator[str]:
    figures = summary["kinetics"]
    if figures["markov_test"] and figures["timescales"]:
        yield _VERDICTS[figures["markov_test"]]


def preparation_of_series(summary: dict[str, Any]) -> Iterator[str]:
    figures = summary["kinetics"]
    if figures["time_unit"] != "frames":
        yield f"The frames were {figures['dt']:g} {figures['time_unit']} apart."
    if figures["description"]:
        yield (
            f"To make the states, each frame was described by {figures['description']}, and the "
            f"frames were grouped by {figures['binning']}."
        )
    else:
        yield "The states were those of the input."
    if figures["drifting"]:
        yield f"A drift was found in {joined(figures['drifting'])}."


def methods_of_series(summary: dict[str, Any]) -> Iterator[str]:
    figures = summary["kinetics"]
    if figures["cycle_lag"] > 1:
        yield f"The cycles were counted on steps of {figures['cycle_lag']:,} frames."
    if memory := figures["memory"]:
        yield (
            "The frames' modules are the most probable ones of a hidden Markov model, in which "
            f"the evidence has a memory of {counted(int(memory), 'frame')}."
        )
    if figures["min_stay"] > 1:
        yield f"Excursions of under {figures['min_stay']:,} frames to another module were removed."
    if figures["timescales"]:
        yield (
            f"The Markov model between modules was counted at a lag of {_lag(figures)}, with "
            "intervals from a jackknife over 32 blocks of time."
        )
    if rate := summary["entropy_production_rate"]:
        yield (
            f"The entropy production rate is a cross-validated lower bound, from {rate['seen_in']}."
        )


def section(summary: dict[str, Any], tables: dict[str, pd.DataFrame], found: Found) -> Section:
    remarks = (
        "A passage runs from entering one module to reaching the other. Times follow from the "
        "counted steps, so stays that an end or a gap cuts short count too. "
        f"{100 * (found.cycles.unfinished or 0):.2g}% of the steps between states lie in "
        "unfinished chains."
    )
    if p_value := summary["irreversibility_p_value"]:
        remarks += f" The test of irreversibility gives p = {p_value:.2g}."
    parts: list[Any] = [
        Picture("series", "The modules along the whole series"),
        Heading("Circulation"),
        *_circulation(summary),
        Heading("The model between modules"),
        Picture("timescales", "Implied time scales, and the Chapman–Kolmogorov test", "60rem"),
        _model_tables(summary["kinetics"], tables, found.main.method),
        Paragraph(remarks, is_note=True),
    ]
    return Section("Time", "Modules in time", parts)


def _circulation(summary: dict[str, Any]) -> Iterator[Any]:
    if len(turns := pd.DataFrame(summary["kinetics"]["circulation"])):
        columns = {"Cycle of modules": "modules", "Net turns": "net_turns", "Affinity": "affinity"}
        yield [Table("", turns.assign(modules=turns["modules"].map(path_text)), columns)]
        yield Paragraph(
            "Net turns are those forwards less those backwards, and the affinity is the logarithm "
            "of their odds, from the passages between modules. module_cycles.csv has all cycles, "
            "with weights per frame.",
            is_note=True,
        )
    else:
        yield Paragraph("No cycle of modules is run one way more often than chance explains.")
    if rate := summary["entropy_production_rate"]:
        yield Paragraph(
            f"The entropy production rate is {_figure(rate['estimate'])} {rate['unit']}, with a "
            f"95% interval of {_figure(rate['lower'])} to {_figure(rate['upper'])}, as seen in "
            f"{rate['seen_in']}. This is a lower bound: what turns inside a state, between two "
            "frames or in a variable that was not measured cannot be seen, and only adds to it."
        )


def _model_tables(
    figures: dict[str, Any], tables: dict[str, pd.DataFrame], method: str
) -> list[Table]:
    dwell, passage = (
        tables[name][tables[name]["method"] == method] for name in ("dwell_times", "passage_times")
    )
    moves = tables["transitions"].query("source != target and count > 0")
    ends, unit = {"From": "source", "To": "target"}, figures["time_unit"]
    mean = {"Mean": "mean", "Low": "low", "High": "high"}
    slowest = tables["timescales"].query(f"level == 'modules' and lag == {figures['lag']}")
    time_scales = Table(
        f"Time scales at a lag of {_lag(figures)}, in {unit}, with 95% intervals",
        slowest.assign(rank=slowest["index"] + 1),
        {"Process": "rank", "Time scale": "timescale", "Low": "low", "High": "high"},
    )
    transitions = Table(
        f"Chances of a transition within a lag of {_lag(figures)}, with 95% intervals",
        moves,
        ends | {"Chance": "probability", "Low": "low", "High": "high"},
    )
    return [
        *([time_scales] if len(slowest) else []),
        *([transitions] if len(moves) else []),
        Table(
            "Typical frames",
            tables["typical_frames"].astype({"trajectory": str}),
            {"Module": "module", "Trajectory": "trajectory", "Frame": "frame"},
        ),
        Table(
            f"Dwell times, in {unit}, with 95% intervals",
            dwell,
            {"Module": "module", "Stays": "stays", **mean, "Longest": "longest"},
        ),
        Table(
            f"Passage times, in {unit}, with 95% intervals",
            passage,
            ends | {"Passages": "passages"} | mean,
        ),
    ]
