"""One sample made by several jobs. Batches depend on the seed alone, so the bytes do not change."""

from collections.abc import Iterator, Sequence

from cyclemod.cycles.cycles import Cycles
from cyclemod.cycles.network import Network
from cyclemod.cycles.sampling.component_sampler import BATCHES
from cyclemod.cycles.sampling.network_sampler import NetworkSampler
from cyclemod.cycles.tally import Tally
from cyclemod.errors import InputError
from cyclemod.io.stored.archive import FilePath, open_archive, write_archive
from cyclemod.io.stored.cycles import check_cycle_list

_PARTS = ("starts", "nodes", "weights")


def _batches_of(shard: int, shards: int) -> range:
    if not 0 <= shard < shards <= BATCHES:
        raise InputError(f"there is no shard {shard} of {shards}; a sample has up to {BATCHES}")
    return range(shard * BATCHES // shards, (shard + 1) * BATCHES // shards)


def _identity(network: Network, shard: int, shards: int, steps: int, seed: int) -> list[object]:
    return [network.fingerprint, shard, shards, steps, seed]


def save_shard(
    network: Network,
    path: FilePath,
    shard: int,
    shards: int,
    *,
    steps: int,
    seed: int = 0,
    threads: int | None = 1,
) -> None:
    """Sample one shard's share of the batches."""
    numbers = _batches_of(shard, shards)
    tallies = NetworkSampler(network).batches(numbers, steps, seed, threads)
    arrays = {
        f"{part}_{number}": getattr(tally, part)
        for number, tally in zip(numbers, tallies, strict=True)
        for part in _PARTS
    }
    header = {"content": "shard", "of": _identity(network, shard, shards, steps, seed)}
    write_archive(path, header, arrays)


def merge_shards(
    network: Network, paths: Sequence[FilePath], *, steps: int, seed: int = 0
) -> Cycles:
    """Return what `decompose` returns for these steps and this seed."""

    def batches() -> Iterator[Tally]:
        for shard, path in enumerate(paths):
            with open_archive(path, "shard") as (header, arrays):
                if header["of"] != _identity(network, shard, len(paths), steps, seed):
                    raise InputError(f"{path} is not shard {shard} of this sample")
                for number in _batches_of(shard, len(paths)):
                    starts, nodes, weights = (arrays[f"{part}_{number}"] for part in _PARTS)
                    check_cycle_list(starts, nodes, weights, len(network))
                    yield Tally.of(starts, nodes, weights)

    return NetworkSampler(network).pool(batches(), steps, seed)
