"""The first half of a run, for a job of its own or for several: from the input to its cycles."""

from collections.abc import Sequence
from typing import Any

from cyclemod._utils.flags import Flags, flags_by_key, options_from
from cyclemod.api.keywords import refuse_unknown
from cyclemod.api.public import public
from cyclemod.cycles.cycles import Cycles
from cyclemod.data.data import Data
from cyclemod.errors import InputError
from cyclemod.io.inputs import read_input
from cyclemod.io.stored.archive import FilePath
from cyclemod.io.stored.shards import merge_shards, save_shard
from cyclemod.options import READING_OPTIONS, SamplingOptions


def _read(function: str, given: Any, flags: Flags) -> tuple[Data, SamplingOptions]:
    refuse_unknown(function, flags, flags_by_key([*READING_OPTIONS, SamplingOptions]))
    sampling = options_from(SamplingOptions, flags)
    return read_input(given, flags), sampling


def _steps_to_share(data: Data, sampling: SamplingOptions) -> int:
    if data.own_source:
        raise InputError("shards share the sampling of a network, and this input is not sampled")
    sampling.refuse(["method", "open"], "does not apply to shards")
    if not sampling.steps:
        raise InputError("shards cannot agree among themselves on when to stop, so give --steps")
    return sampling.steps


@public()
def find_cycles(data: Any, shards: Sequence[FilePath] = (), **options: Any) -> Cycles:
    """Read any input and find its cycles, exactly as `analyse` does before it seeks modules.

    Parameters
    ----------
    data
        Anything that `analyse` takes.
    shards
        The files of `sample_shard`, in order. They give the same bytes as sampling here would.
    options
        Those of `analyse` for reading and for sampling.

    Returns
    -------
    Cycles
        They are empty if the input has no cycle, which the recommended method can do without.

    Raises
    ------
    InputError
        If the data cannot be read, or a shard is of another sample.

    Examples
    --------
    >>> find_cycles(list("abcabca"), sequence=True).to_frame()["nodes"].tolist()
    [['a', 'b', 'c']]

    References
    ----------
    docs/python.md shows a run in several jobs.
    """
    read, sampling = _read("find_cycles", data, options)
    if not shards:
        return read.cycles(sampling)
    steps = _steps_to_share(read, sampling)
    return merge_shards(read.network, shards, steps=steps, seed=sampling.seed)


@public()
def sample_shard(data: Any, path: FilePath, shard: int, shards: int, **options: Any) -> None:
    """Sample one job's share of a network's walkers, and save it for `find_cycles`.

    Parameters
    ----------
    data
        A network, in any form that `analyse` takes.
    path
        The file to write. It is meant for the same release to read.
    shard, shards
        This job's number from 0, and the number of jobs, which is at most 32.
    options
        Those of `analyse` for reading, `steps` in all, and perhaps `seed` and `threads`.

    Returns
    -------
    None

    Raises
    ------
    InputError
        If the input is no network with a cycle, or `steps` is missing.

    Examples
    --------
    >>> import tempfile
    >>> edges = [("a", "b"), ("b", "a"), ("b", "c"), ("c", "a")]
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     sample_shard(edges, f"{folder}/0.npz", 0, 1, steps=1000)
    ...     len(find_cycles(edges, [f"{folder}/0.npz"], steps=1000))
    2

    References
    ----------
    docs/python.md shows a run in several jobs.
    """
    read, sampling = _read("sample_shard", data, options)
    steps, seed, threads = _steps_to_share(read, sampling), sampling.seed, sampling.threads
    save_shard(read.network, path, shard, shards, steps=steps, seed=seed, threads=threads)
