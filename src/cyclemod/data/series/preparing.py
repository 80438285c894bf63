"""The steps after reading a series: make its states, and then choose its time scale."""

from dataclasses import replace

from cyclemod.data.doubts import with_doubts
from cyclemod.data.series.lag import choose_windows
from cyclemod.data.series.measured import with_new_states
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.options import SequenceOptions

#: The shortest stay that counts, in lags. A border between made states is arbitrary, so the series
#: flickers across it for a whole window. Given states are trusted, all but their briefest visits.
_STAY_IF_MADE, _STAY_IF_GIVEN = 2, 1 / 8


def prepared(series: Trajectories) -> Trajectories:
    """Take the frames as they were read. A series that has had these steps is left as it is."""
    if series.windows:
        return series
    if series.values is not None:
        series = with_doubts(with_new_states, series, series.read_with)
    return _with_time_scale(series, series.read_with)


def _with_time_scale(series: Trajectories, options: SequenceOptions) -> Trajectories:
    windows = choose_windows(series)
    lag = windows.lag if options.lag == "auto" else options.lag
    in_lags = _STAY_IF_MADE if series.codebook else _STAY_IF_GIVEN
    shortest = options.min_stay or (max(int(in_lags * lag), 1) if lag > 1 else 1)
    sizes = f"Frames: {len(series):,}; trajectories: {len(set(series.names)):,}"
    notes = [*series.notes, f"{sizes}; gaps: {len(series) - series.known_frames:,}; lag: {lag}."]
    if not series.keep_loops:
        notes.append("Steps that stay in their state were dropped (see --loops).")
    if options.lag == "auto":
        notes.append(f"The lag of {lag:,} was chosen from the series; see timescales.png.")
    if shortest > 1:
        notes.append(
            f"In the column 'module', excursions of under {shortest:,} frames are removed "
            "(see --min-stay)."
        )
    return replace(series, lag=lag, windows=windows, shortest_stay=shortest, notes=tuple(notes))
