"""What the notes of a sequence say of its lag. Saved cycles know it only from them."""

import re

from cyclemod._utils.messages import warn
from cyclemod.network import Network
from cyclemod.series.trajectories import Trajectories

_COUNTS = re.compile(r"Frames: .*; lag: (\d+)\.")
#: Cycles that were saved with a lag, but without this note, have blocks cut strand by strand.
STRANDS_TOGETHER = "Each block of time holds all the interleaved strands of its frames."
LOOPS_DROPPED = "Steps that stay in their state were dropped (see --loops)."


def notes_on_lag(series: Trajectories, lag: int) -> list[str]:
    sizes = f"{len(series):,}; trajectories: {len(set(series.names)):,}"
    return [
        f"Frames: {sizes}; gaps: {len(series) - series.known_frames:,}; lag: {lag}.",
        *[STRANDS_TOGETHER] * (lag > 1),
        *[LOOPS_DROPPED] * (not series.keep_loops),
    ]


def stated_lag(network: Network) -> int:
    """Return the lag at which the network's steps were counted."""
    return next((int(found[1]) for found in map(_COUNTS.fullmatch, network.notes) if found), 1)


def warn_of_stale_blocks(network: Network) -> None:
    """Warn if the blocks of this sequence repeat each other, as in some saved cycles."""
    if (lag := stated_lag(network)) > 1 and STRANDS_TOGETHER not in network.notes:
        warn(
            f"These cycles were saved by a release whose blocks are wrong at --lag {lag}: errors "
            "and intervals are too small, stability too high, and a reversible sequence may be "
            "called irreversible. Run again from the sequence itself."
        )
