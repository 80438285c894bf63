"""`read`, `read_paths` and `read_sequence`."""

from typing import Any

from cyclemod.api.public import takes
from cyclemod.cycles.network import Network
from cyclemod.data.doubts import with_doubts
from cyclemod.data.series.preparing import prepared
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.io.read_network import read_network
from cyclemod.io.recorded.paths import read_path_network
from cyclemod.io.series.read import read_frames
from cyclemod.options import NetworkOptions, PathOptions, SequenceOptions


@takes(NetworkOptions, sequence="it to read_sequence")
def read(data: Any, options: NetworkOptions) -> Network:
    """Read a network, or with `time` events. Their network is the sum, and remembers them.

    Parameters
    ----------
    data
        The path of an edge list, a matrix or a graph file; a networkx or igraph graph; a NumPy or
        SciPy matrix; a DataFrame; a deeptime Markov model; or tuples (source, target[, weight]).

    Returns
    -------
    Network
        Its `notes` say what was read, and its `doubts` repeat the warnings of reading it.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or a weight is negative or not finite.

    Examples
    --------
    >>> read([("a", "b", 2), ("b", "a"), ("a", "b", 3)]).weights.toarray()
    array([[0., 5.],
           [1., 0.]])

    References
    ----------
    docs/inputs.md lists the formats.
    """
    return read_network(data, options)


@takes(PathOptions)
def read_paths(data: Any, options: PathOptions) -> Network:
    """Read many short walks, such as click streams or journeys.

    Parameters
    ----------
    data
        The path of a file with one path a line, of pathpy's .ngram or of a table; a DataFrame with
        a row for each visit; lists of nodes; or a mapping from tuples of nodes to their counts.

    Returns
    -------
    Network
        That of the summed steps. It remembers the paths, so `decompose` gives their real cycles.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or no path has a step.

    Examples
    --------
    >>> read_paths({("a", "b", "a"): 2, ("a", "b"): 1}).weights.toarray()
    array([[0., 3.],
           [2., 0.]])

    References
    ----------
    docs/events-and-paths.md lists the formats.
    """
    return read_path_network(data, options)


@takes(SequenceOptions)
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
        If the input is empty, damaged or ambiguous.

    Examples
    --------
    >>> read_sequence([["a", "b", "a"], ["b", None, "b", "a"]]).network.weights.toarray()
    array([[0., 1.],
           [2., 0.]])

    References
    ----------
    docs/time-series.md says how to choose the states.
    """
    return prepared(with_doubts(read_frames, data, options))
