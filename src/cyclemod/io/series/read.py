"""From files or Python objects to checked `Trajectories`. Measurements get no states here."""

import re
import tempfile
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from cyclemod._utils import limits
from cyclemod._utils.arrays import Floats, Ints, Mask, offsets
from cyclemod._utils.messages import report_progress
from cyclemod.cycles.network import Names, name_array, natural_order
from cyclemod.data.series.mapped import FRAMES_IN_MEMORY
from cyclemod.data.series.pairs import CHUNK, GAP
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError
from cyclemod.io.names import warn_of_lookalikes, whole_number
from cyclemod.io.series.angles import periods_of, split_period
from cyclemod.io.series.blocks import Block, Findings, MeasurementsError
from cyclemod.io.series.clock import common_time, with_dt
from cyclemod.io.series.gaps import Form, gap_names, is_mark
from cyclemod.io.series.inputs import blocks_of
from cyclemod.io.series.outliers import outliers
from cyclemod.options import SequenceOptions

#: Distinct names that are searched for fractions; measurements show in the first few.
_TESTED_NAMES = 1000
_FRACTION = re.compile(r"[+-]?(\d*[.,]\d*[1-9]\d*([eE][+-]?\d+)?|\d+[.,]?\d*[eE]-\d+)")
_NEEDS_STATES = "the sequence holds measurements such as {}, not states"


def read_frames(data: Any, options: SequenceOptions, trusted: Floats | None = None) -> Trajectories:
    """Return the frames with their states or their values, at a lag of 1.

    `trusted` holds the lowest and the highest value that a model has seen in each column.
    """
    if options.periodic and not options.column:
        options = replace(
            options, column=tuple(split_period(argument)[0] for argument in options.periodic)
        )
    if not options.states and options.is_measured:
        options = replace(options, states="auto")
    try:
        return _read(data, options, trusted)
    except MeasurementsError:
        return _read(data, replace(options, states="auto"), trusted)


def _read(data: Any, options: SequenceOptions, trusted: Floats | None) -> Trajectories:
    found, runs = Findings(options), _Runs()
    blocks, values = runs.noted(blocks_of(found, data)), None
    if options.states:
        parts = list(blocks)
        if len({part.shape[1] for part in parts}) > 1:
            raise InputError("the trajectories have different numbers of columns")
        values = pd.DataFrame(np.concatenate(parts), columns=found.columns, copy=False)
        names, frames = name_array([]), np.full(len(values), GAP, np.int8)
    else:
        names, frames = _encode(blocks, found)
        warn_of_lookalikes(names)
        if options.delay:
            found.notes.append("No delay is used, since the frames hold states; see --states.")
    series = Trajectories(
        names,
        frames,
        offsets(np.concatenate(runs.lengths)),
        name_array(list(runs.names)),
        keep_loops=options.loops == "keep" or not (options.loops or options.states),
        notes=tuple(dict.fromkeys(found.notes)),
        files=tuple(found.files),
        values=values,
        read_with=options,
        clock_time=(clock_time := common_time(found.clocks)),
        frame_time=with_dt(clock_time, options.dt),
    )
    series = runs.gathered(series, found.ticks)
    if series.values is None:
        return series
    periods = periods_of(found.columns, options, found.periods)
    if trusted is not None and trusted.shape[1] != len(periods):
        raise InputError(f"the model has {trusted.shape[1]} columns, and this input {len(periods)}")
    if options.outliers == "gaps":
        for k, name in enumerate(found.columns):
            known = None if trusted is None else trusted[:, k]
            column = series.values.iloc[:, k].to_numpy()
            marked = outliers(name, column, is_angle=periods[k] != 0, trusted=known)
            series.values.iloc[marked, k] = np.nan
    return replace(series, periods=periods)


class _Runs:
    """The stretches of rows that belong to one trajectory each."""

    def __init__(self) -> None:
        self.names: dict[Hashable, int] = {}
        self.owners: list[Ints] = []
        self.lengths: list[Ints] = []

    def noted(self, blocks: Iterable[Block]) -> Iterator[Any]:
        """Yield each block's values, and note which trajectories they belong to."""
        frames = 0
        for block in filter(lambda block: len(block.values), blocks):
            frames += len(block.values)
            limits.check("frames", frames, limits.FRAMES)
            report_progress(f"Reading frame {frames:,}")
            codes = firsts = np.zeros(1, int)
            names = [0 if block.run is None else block.run]
            if isinstance(block.run, np.ndarray):
                codes, uniques = pd.factorize(block.run, use_na_sentinel=False)
                names = ["" if pd.isna(name) is True else name for name in uniques.tolist()]
                firsts = np.flatnonzero(np.diff(codes, prepend=-1))
            numbers = np.array([self.names.setdefault(name, len(self.names)) for name in names])
            self.owners.append(numbers[codes[firsts]])
            self.lengths.append(np.diff(firsts, append=len(block.values)))
            yield block.values
        if not frames:
            raise InputError("the sequence is empty")

    def gathered(self, by_stretch: Trajectories, ticks: dict[int, Ints]) -> Trajectories:
        """Put the rows in order: by trajectory, and then by their `ticks`, with gaps for holes."""
        owners, lengths = np.concatenate(self.owners), np.concatenate(self.lengths)
        if not ticks and (np.diff(owners) >= 0).all():
            return replace(
                by_stretch, starts=offsets(np.bincount(owners, lengths).astype(np.int64))
            )
        owners, times = np.repeat(owners, lengths), np.zeros(len(by_stretch), np.int64)
        for first, of_table in ticks.items():
            times[first : first + len(of_table)] = of_table
        order = np.lexsort((times, owners))
        is_first = np.diff(owners[order], prepend=-1) > 0
        holes = (np.diff(times[order], prepend=0) - 1).clip(0) * ~is_first
        is_cut = _are_too_long(holes)
        holes[is_cut], rows = 1, np.empty(len(order), np.int64)
        places = np.cumsum(holes + 1) - 1
        rows[order], size = places, int(places[-1]) + 1
        limits.check("frames", size, limits.FRAMES)
        frames, values = np.full(size, GAP, by_stretch.frames.dtype), by_stretch.values
        frames[rows] = by_stretch.frames
        return replace(
            by_stretch,
            frames=frames,
            starts=np.append(places[is_first | is_cut], size),
            names=by_stretch.names[owners[order][is_first | is_cut]],
            values=None if values is None else values.set_axis(rows).reindex(range(size)),
            rows=rows,
        )


def _are_too_long(holes: Ints) -> Mask:
    """Mark the holes that cut their trajectory in two, and so are not filled frame by frame.

    The shortest are filled, for as long as the missing frames do not outnumber the rows.
    """
    lengths, counts = np.unique(holes, return_counts=True)
    return np.isin(holes, lengths[np.cumsum(lengths * counts) > len(holes)])


def _distinct(values: Any) -> tuple[Ints, list[Any]]:
    """Return a code for each frame and the name of each code, with None for a gap."""
    if isinstance(values, pa.Array):
        coded = values.dictionary_encode()
        names = [name or None for name in coded.dictionary.to_pylist()]
        tested = [name for name in names[:_TESTED_NAMES] if name and not is_mark(name)]
        fractions = [name for name in tested if _FRACTION.fullmatch(name)]
        if 2 * len(fractions) >= len(tested) > 0:
            raise MeasurementsError(_NEEDS_STATES.format(fractions[0]))
        return coded.indices.to_numpy(), names
    if values.dtype.kind not in "biufOUS":
        raise InputError(f"states must be whole numbers or text, not {values.dtype}")
    try:
        native = values.astype(str if values.dtype.kind == "S" else values.dtype.newbyteorder("="))
        codes, uniques = pd.factorize(native)
    except (TypeError, UnicodeError):
        raise InputError("states must be hashable, and bytes must be ASCII") from None
    names = uniques.tolist()
    for name in names:
        if isinstance(name, float) and not name.is_integer():
            raise MeasurementsError(_NEEDS_STATES.format(name))
    if values.dtype.kind in "if":
        names = list(map(int, names))
    return codes, [None if name == "" else name for name in names] + [None]


def _form(values: Any) -> Form:
    if isinstance(values, pa.Array):
        return "cells"
    return "numbers" if values.dtype.kind in "if" else "objects"


def _encode(blocks: Iterable[Any], found: Findings) -> tuple[Names, Ints]:
    """Number the states in natural order. The frames wait on disk, where long ones also stay."""
    numbers: dict[Hashable, int] = {None: GAP}
    forms: dict[Hashable, Form] = {}
    with tempfile.TemporaryFile() as spool, tempfile.TemporaryFile() as final:
        for values in blocks:
            codes, block_names = _distinct(values)
            known = np.array(
                [numbers.setdefault(name, len(numbers) - 1) for name in block_names], np.int32
            )
            forms |= dict.fromkeys(block_names, _form(values))
            limits.check("states", len(numbers) - 1, limits.NODES)
            spool.write(known[codes].data)
        forms.pop(None, None)
        gaps = gap_names(forms)
        states = {name: name for name in forms if name not in gaps}
        if found.files:  # Whatever a file's format, the names in it are text.
            shortest_last = sorted(map(str, states), key=lambda text: (-len(text), text))
            spellings = {whole_number(text): text for text in shortest_last}
            states = {name: spellings[whole_number(str(name))] for name in states}
        names = name_array(list(dict.fromkeys(states.values())))
        if not len(names):
            raise InputError("the sequence is empty: every frame is a gap")
        names = names[natural_order(names)]
        ranks = {name: rank for rank, name in enumerate(names)}
        place = np.full(len(numbers), GAP, np.min_scalar_type(-len(names)))
        place[[numbers[name] for name in states]] = [ranks[state] for state in states.values()]
        spool.seek(0)
        while chunk := spool.read(4 * CHUNK):
            final.write(place[np.frombuffer(chunk, np.int32)].data)
        final.flush()
        frames = np.memmap(final, place.dtype, "r")
    return names, frames if len(frames) > FRAMES_IN_MEMORY else np.array(frames)
