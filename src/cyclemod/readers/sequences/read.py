"""`read_sequence`: from files or Python objects to checked `Trajectories`."""

import re
import tempfile
from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from cyclemod._utils import limits
from cyclemod._utils.arrays import Ints, offsets
from cyclemod._utils.declaration import takes
from cyclemod._utils.messages import report_progress
from cyclemod._utils.process import contained
from cyclemod.errors import InputError
from cyclemod.network import Names, name_array, natural_order
from cyclemod.options import SequenceOptions
from cyclemod.readers.doubts import with_doubts
from cyclemod.readers.sequences.blocks import Block, BlockReader
from cyclemod.readers.sequences.gaps import Form, gap_names, is_mark
from cyclemod.series.lag import STRANDS_TOGETHER
from cyclemod.series.states import discretize
from cyclemod.series.trajectories import CHUNK, GAP, Trajectories

#: Distinct names that are searched for fractions; measurements show in the first few.
_TESTED_NAMES = 1000
#: Frames kept in memory, at 1 to 4 bytes each. More stay mapped from a temporary file.
_FRAMES_IN_MEMORY = 16 * CHUNK
_FRACTION = re.compile(r"[+-]?(\d*[.,]\d*[1-9]\d*([eE][+-]?\d+)?|\d+[.,]?\d*[eE]-\d+)")
_NEEDS_STATES = (
    "the sequence holds measurements such as {}, not states; pass --states K to make K states"
)


@takes(SequenceOptions)
@contained()
def read_sequence(data: Any, options: SequenceOptions) -> Trajectories:
    """Read observed sequences of states, or make states from measurements.

    No step crosses a gap (an empty cell, None, NaN, NA in a file, or −1 among states that count
    from 0), and none leads from one trajectory to the next.

    Parameters
    ----------
    data
        A path, array, Series, DataFrame or list of states; or a list or mapping of several of
        these. In a list, give paths as `pathlib.Path`, since text is a state.

    Returns
    -------
    Trajectories
        Its `frames` are positions in its `states`, and its `network` counts the steps.

    Raises
    ------
    InputError
        If the input is empty, damaged or ambiguous, or holds measurements without `states`.

    Examples
    --------
    >>> read_sequence([["a", "b", "a"], ["b", None, "b", "a"]]).network.weights.toarray()
    array([[0., 1.],
           [2., 0.]])

    References
    ----------
    docs/time-series.md says how to choose the states.
    """
    return with_doubts(_read, data, options)


def _read(data: Any, options: SequenceOptions) -> Trajectories:
    states, loops, lag = options.states, options.loops, options.lag
    reader, runs = BlockReader(options), _Runs()
    blocks = runs.noted(reader.blocks_of(data))
    values = None
    if states:
        parts = list(blocks)
        if len({part.shape[1] for part in parts}) > 1:
            raise InputError("the trajectories have different numbers of columns")
        values = np.concatenate(parts)
        frames, note = discretize(values, states, options.binning, options.seed)
        names = name_array(range(frames.max() + 1))
        reader.notes.append(note)
    else:
        names, frames = _encode(blocks)
        if reader.files:  # Whatever a file's format, the names in it are text.
            names = name_array(list(map(str, names)))
            if len(set(names)) < len(names):
                raise InputError("the files mix arrays and tables; give them all in one form")

    keep_loops = loops == "keep" or not (loops or states)
    gaps = sum(np.count_nonzero(frames[k : k + CHUNK] == GAP) for k in range(0, len(frames), CHUNK))
    notes = [
        *dict.fromkeys(reader.notes),
        f"Frames: {len(frames):,}; trajectories: {len(runs.names):,}; gaps: {gaps:,}; lag: {lag}.",
        *([STRANDS_TOGETHER] if lag > 1 else []),
        *([] if keep_loops else ["Steps that stay in their state were dropped (see --loops)."]),
    ]
    result = Trajectories(
        names,
        frames,
        offsets(np.concatenate(runs.lengths)),
        name_array(list(runs.names)),
        lag,
        keep_loops,
        tuple(notes),
        tuple(reader.files),
        None if values is None else pd.DataFrame(values, columns=reader.columns, copy=False),
    )
    return runs.gathered(result)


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

    def gathered(self, by_stretch: Trajectories) -> Trajectories:
        """Join the stretches of each trajectory, which a table may interleave with others."""
        owners, lengths = np.concatenate(self.owners), np.concatenate(self.lengths)
        result = replace(by_stretch, starts=offsets(np.bincount(owners, lengths).astype(np.int64)))
        if (np.diff(owners) >= 0).all():
            return result
        order = np.argsort(np.repeat(owners, lengths), kind="stable")
        values = None if result.values is None else result.values.iloc[order]
        return replace(result, frames=result.frames[order], values=values, rows=np.argsort(order))


def _distinct(values: Any) -> tuple[Ints, list[Any]]:
    """Return a code for each frame and the name of each code, with None for a gap."""
    if isinstance(values, pa.Array):
        coded = values.dictionary_encode()
        names = [name or None for name in coded.dictionary.to_pylist()]
        tested = [name for name in names[:_TESTED_NAMES] if name and not is_mark(name)]
        fractions = [name for name in tested if _FRACTION.fullmatch(name)]
        if 2 * len(fractions) >= len(tested) > 0:
            raise InputError(_NEEDS_STATES.format(fractions[0]))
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
            raise InputError(_NEEDS_STATES.format(name))
    if values.dtype.kind in "if":
        names = list(map(int, names))
    return codes, [None if name == "" else name for name in names] + [None]


def _form(values: Any) -> Form:
    if isinstance(values, pa.Array):
        return "cells"
    return "numbers" if values.dtype.kind in "if" else "objects"


def _encode(blocks: Iterable[Any]) -> tuple[Names, Ints]:
    """Number the states in natural order. The frames wait on disk, where long ones also stay."""
    numbers: dict[Hashable, int] = {None: GAP}
    forms: dict[Hashable, Form] = {}
    with tempfile.TemporaryFile() as spool, tempfile.TemporaryFile() as final:
        for values in blocks:
            codes, own = _distinct(values)
            known = np.array([numbers.setdefault(name, len(numbers) - 1) for name in own], np.int32)
            forms |= dict.fromkeys(own, _form(values))
            limits.check("states", len(numbers) - 1, limits.NODES)
            spool.write(known[codes].data)
        forms.pop(None, None)
        gaps = gap_names(forms)
        names = name_array([name for name in forms if name not in gaps])
        if not len(names):
            raise InputError("the sequence is empty: every frame is a gap")
        names = names[natural_order(names)]
        place = np.full(len(numbers), GAP, np.min_scalar_type(-len(names)))
        place[[numbers[name] for name in names]] = np.arange(len(names))
        spool.seek(0)
        while chunk := spool.read(4 * CHUNK):
            final.write(place[np.frombuffer(chunk, np.int32)].data)
        final.flush()
        frames = np.memmap(final, place.dtype, "r")
    return names, frames if len(frames) > _FRAMES_IN_MEMORY else np.array(frames)
