import pytest

import cyclemod
from cyclemod.io.stored.shards import merge_shards, save_shard


@pytest.mark.parametrize("count", [1, 5])
def test_merged_shards_are_the_bytes_of_one_run(tmp_path, flights, count):
    network, paths = cyclemod.read(flights), [tmp_path / str(shard) for shard in range(count)]
    for shard, path in enumerate(paths):
        save_shard(network, path, shard, count, steps=10**5, seed=2)
    cyclemod.save_cycles(merge_shards(network, paths, steps=10**5, seed=2), tmp_path / "merged")
    cyclemod.save_cycles(cyclemod.decompose(network, steps=10**5, seed=2), tmp_path / "whole")
    assert (tmp_path / "merged").read_bytes() == (tmp_path / "whole").read_bytes()
    reversed_network = cyclemod.read(flights, transpose=True)
    for other, steps, seed in (
        (network, 10**5, 3),
        (network, 10**4, 2),
        (reversed_network, 10**5, 2),
    ):
        with pytest.raises(cyclemod.InputError, match="not shard 0 of this sample"):
            merge_shards(other, paths, steps=steps, seed=seed)
