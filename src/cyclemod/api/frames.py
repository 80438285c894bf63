"""`stretch` and `label_frames`, by which modules from a part of a series are held against all."""

from cyclemod._utils.arrays import Ints
from cyclemod.api.public import public
from cyclemod.data.series.kinetics.kinetics import Kinetics
from cyclemod.data.series.preparing import stretch_of
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.errors import InputError
from cyclemod.options import METHODS
from cyclemod.search.partition import Partition


@public()
def stretch(series: Trajectories, first: int, frames: int) -> Trajectories:
    """Cut consecutive frames from a series. They keep its states and its lag, and nothing else.

    Parameters
    ----------
    series
        The result of `read_sequence`.
    first, frames
        The position of the first frame in `series.frames`, and the number of frames.

    Returns
    -------
    Trajectories
        Its cycles and its modules come from these frames alone.

    Raises
    ------
    InputError
        If the series has no such frames, or they hold no step.

    Examples
    --------
    >>> import cyclemod
    >>> stretch(cyclemod.read_sequence(list("abababcdcd")), 5, 4).frames.tolist()
    [1, 2, 3, 2]

    References
    ----------
    The studies of docs/workflow.md use it to show how many frames are enough.
    """
    if not 0 <= first < first + frames <= len(series):
        raise InputError(f"a series of {len(series):,} frames has no {frames:,} from {first:,} on")
    return stretch_of(series, first, frames)


@public()
def label_frames(series: Trajectories, modules: Partition) -> Ints:
    """Give each frame of a series its module, as frames.csv does.

    Parameters
    ----------
    series
        The result of `read_sequence`.
    modules
        The result of `find_modules` on that series, or on a `stretch` of it.

    Returns
    -------
    numpy.ndarray
        A module for each of `series.frames`, or -1. The recommended modules are decoded by a hidden
        Markov model; with the other methods, a frame has the module of its state.

    Raises
    ------
    InputError
        If the modules are not those of the series' states.

    Examples
    --------
    >>> import cyclemod
    >>> series = cyclemod.read_sequence(list("ababababcdcdcda"))
    >>> modules = cyclemod.find_modules(cyclemod.decompose(series), "qbar")
    >>> label_frames(series, modules)[6:10].tolist()
    [0, 0, 1, 1]

    References
    ----------
    docs/kinetics.md describes the model.
    """
    if len(modules.labels) != len(series.states):
        raise InputError(
            f"the modules are of {len(modules.labels):,} nodes, and the series has "
            f"{len(series.states):,} states"
        )
    return Kinetics(series, modules.labels, METHODS[modules.method].is_whole).of_frames
