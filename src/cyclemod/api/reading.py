"""The readers of each kind of input, and of what is known of its nodes."""

import os
from typing import Any

import pandas as pd

from cyclemod._utils.flags import flags_by_key
from cyclemod._utils.messages import note
from cyclemod.api.keywords import refuse_unknown
from cyclemod.api.public import public, takes
from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.data.doubts import with_doubts
from cyclemod.data.series.preparing import prepared
from cyclemod.data.series.trajectories import Trajectories
from cyclemod.io.inputs import read_input
from cyclemod.io.nodes.table import read_groups
from cyclemod.io.read_network import read_network
from cyclemod.io.recorded.paths import read_path_network
from cyclemod.io.series.read import read_frames
from cyclemod.options import READING_OPTIONS, NetworkOptions, PathOptions, SequenceOptions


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


@public()
def read_any(data: Any, **options: Any) -> Network | Trajectories | Cycles:
    """Read whichever kind of input the options select, as `analyse` does.

    Parameters
    ----------
    data
        Anything that `analyse` takes.
    options
        Those of `analyse` for reading, with `sequence`, `paths` or `time` for the kind.

    Returns
    -------
    Network, Trajectories or Cycles
        What `read`, `read_paths`, `read_sequence` or `load_cycles` returns.

    Raises
    ------
    InputError
        If the input is damaged or ambiguous, or an option does not fit its kind.

    Examples
    --------
    >>> read_any(list("abab"), sequence=True)
    <4 frames of 2 states in 1 runs>

    References
    ----------
    docs/inputs.md lists the formats.
    """
    refuse_unknown("read_any", options, flags_by_key(READING_OPTIONS))
    return read_input(data, options).as_read


@public()
def read_labels(path: str | os.PathLike[str], network: Network) -> pd.Series:
    """Read the known group of each node, matching names as `--partition` does.

    Parameters
    ----------
    path
        A node table or a graph file, perhaps as "FILE:COLUMN"; or a .clu, .tree or .ftree file.
    network
        The network whose nodes the file names.

    Returns
    -------
    pandas.Series
        The group of each of `network.nodes`, as text, or NaN for none.

    Raises
    ------
    InputError
        If the file names no node or one twice, or several columns could hold the groups.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "groups.csv")).write_text("node,group\\nb,east\\n")
    ...     read_labels(path, read([("a", "b")])).tolist()
    [nan, 'east']

    References
    ----------
    docs/verdict.md lists the forms of a partition.
    """
    groups, matched = read_groups(os.fspath(path), network, "labels")
    note(matched)
    return groups.reindex(network.labels)
