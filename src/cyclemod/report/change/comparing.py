"""From results to their `Comparison`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np
import pandas as pd

from cyclemod._utils.arrays import Ints
from cyclemod._utils.words import counted, joined
from cyclemod.cycles.network import Names, name_array
from cyclemod.cycles.open_cycles import OpenCycles
from cyclemod.data.data import Changes
from cyclemod.data.kinds import data_of
from cyclemod.errors import InputError
from cyclemod.io.stored.results import Side
from cyclemod.io.writing.destination import Inputs
from cyclemod.measures.differences import compare_cycles
from cyclemod.measures.tracking.record import Record
from cyclemod.report.change.comparison import Comparison
from cyclemod.report.change.sides import Aligned, Matched
from cyclemod.report.fonts import font_warnings


def _on_common_nodes(sides: Sequence[Side]) -> tuple[Names, list[Ints]]:
    """A file's nodes are text, and a graph's need not be. So equal text is the same node."""
    names = [name_array(list(side.modules.index)) for side in sides]
    texts = [name_array(list(map(str, own))) for own in names]
    if all(len(set(own)) == len(own) for own in texts):
        names = min(names, texts, key=lambda lists: len(set().union(*lists)))
    numbers = pd.factorize(np.concatenate(names))[0]
    firsts = np.unique(numbers, return_index=True)[1]
    return np.concatenate(names)[firsts], np.split(numbers, np.cumsum(list(map(len, names)))[:-1])


def _between(first: Side, second: Side) -> Changes:
    before, after, warnings = first.cycles, second.cycles, []
    if before.network.kind != after.network.kind:
        warnings.append("The results have different units, so their cycle weights do not compare.")
    if isinstance(before, OpenCycles) != isinstance(after, OpenCycles):
        warnings.append(
            "Only one result is of --open, events or paths, so the cycle weights do not compare."
        )
    changes = data_of(before.network).changes_to(data_of(after.network))
    return changes._replace(warnings=[*warnings, *changes.warnings])


def _carried(sides: Sequence[Side], titles: list[str]) -> Iterator[str]:
    """Yield each warning of the runs once, after the titles of those that gave it."""
    sources = defaultdict(list)
    for side, title in zip(sides, titles, strict=True):
        for warning in side.warnings:
            sources[warning].append(title)
    return (f"In {joined(own)}: {warning}" for warning, own in sources.items())


def _about_errors(lacking: list[str], *, has_cycle_errors: bool) -> str:
    if lacking:
        return (
            f"The weights of {joined(lacking)} are no counts, so they give no error of the data, "
            "and no change can be called real or chance."
        )
    return (
        "A change is called real if a repeat of the observation would seldom give it. A network's "
        "whole weights are taken for counts of independent events."
        + " Not all of the cycles could be tested."
        * (not has_cycle_errors)
    )


def compare_sides(
    sides: Sequence[Side], titles: list[str], inputs: Inputs, *, raw_names: bool
) -> Comparison:
    methods = [name for name in sides[0].modules if all(name in side.modules for side in sides)]
    if not methods:
        own = (
            f"{title} has {', '.join(side.modules)}"
            for title, side in zip(titles, sides, strict=True)
        )
        raise InputError(f"the results share no method: {'; '.join(own)}")
    nodes, places = _on_common_nodes(sides)
    for pair, ends in zip(pairwise(titles), pairwise(places), strict=True):
        if not np.isin(*ends).any():
            raise InputError(f"the results {joined(pair)} have no node in common")
    changes = [_between(*pair) for pair in pairwise(sides)]
    ties = [data_of(side.cycles.network).ties() for side in sides]
    lacking = [title for title, own in zip(titles, ties, strict=True) if own is None]
    is_testable = not lacking and all(change.shares_nodes for change in changes)
    record = Record.of([own for own in ties if own], places) if is_testable else None
    aligned = Aligned(sides, titles, nodes, places, record)
    cycles, rates = [], []
    for stage, (change, (first, second)) in enumerate(
        zip(changes, pairwise(sides), strict=True), 1
    ):
        table = compare_cycles(
            first.cycles, second.cycles, len(changes), is_tested=not change.warnings
        )
        cycles.append(aligned.between(stage, table))
        rates += [] if change.rates is None else [aligned.between(stage, change.rates)]
    matched = {method: Matched(aligned, method) for method in methods}
    of_cycles = pd.concat(cycles, ignore_index=True)
    sizes = (
        f"{title} has {counted(len(own), 'node')}"
        for title, own in zip(titles, places, strict=True)
    )
    shared = np.count_nonzero(np.bincount(np.concatenate(places)) == len(sides))
    notes = [
        f"{joined(list(sizes))}. {shared:,} are in {'both' if len(sides) == 2 else 'all'}.",
        _about_errors(lacking, has_cycle_errors=of_cycles["real"].notna().all()),
    ]
    warnings = [
        *dict.fromkeys(warning for change in changes for warning in change.warnings),
        *font_warnings([*titles, *matched[methods[0]].course.modules["name"]]),
    ]
    return Comparison(
        *(titles, matched, of_cycles, notes, warnings, list(_carried(sides, titles))),
        *(inputs, raw_names, pd.concat(rates, ignore_index=True) if rates else None),
    )
