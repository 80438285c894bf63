"""`read_sequence`: read a series, and choose its time scale."""

from dataclasses import replace
from typing import Any

from cyclemod._utils.declaration import takes
from cyclemod._utils.process import contained
from cyclemod.io.doubts import with_doubts
from cyclemod.io.series.read import read_frames
from cyclemod.kinetics.choice import choose_windows
from cyclemod.options import SequenceOptions
from cyclemod.series.lag import notes_on_lag
from cyclemod.series.measured import with_new_states
from cyclemod.series.trajectories import Trajectories

#: The shortest stay that counts, in lags. A border between made states is arbitrary, so the series
#: flickers across it for a whole window. Given states are trusted, all but their briefest visits.
_STAY_IF_MADE, _STAY_IF_GIVEN = 2, 1 / 8


@takes(SequenceOptions)
@contained()
def read_sequence(data: Any, options: SequenceOptions) -> Trajectories:
    """Read observed sequences of states, or make states from measurements.

    No step crosses a gap (an empty cell, None, NaN, NA in a file, or −1 among states that count
    from 0), and none leads from one trajectory to the next. A column of times gives the time
    between frames, and its holes are gaps.

    Parameters
    ----------
    data
        A path, array, Series, DataFrame or list of states; or a list or mapping of several of
        these. A list of text holds states, unless each item is the name of another file.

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
    series = read_frames(data, options)
    if series.values is not None:
        series = with_new_states(series, series.read_with)
    windows = choose_windows(series)
    lag = windows.lag if options.lag == "auto" else options.lag
    in_lags = _STAY_IF_MADE if series.codebook else _STAY_IF_GIVEN
    shortest = options.min_stay or (max(int(in_lags * lag), 1) if lag > 1 else 1)
    notes = [*series.notes, *notes_on_lag(series, lag)]
    if options.lag == "auto":
        notes.append(f"The lag of {lag:,} was chosen from the series; see timescales.png.")
    if shortest > 1:
        notes.append(
            f"In the column 'module', excursions of under {shortest:,} frames are removed "
            "(see --min-stay)."
        )
    return replace(series, lag=lag, windows=windows, shortest_stay=shortest, notes=tuple(notes))
