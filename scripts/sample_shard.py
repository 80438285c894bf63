"""Sample one shard of a network's batches."""

from job import start

from cyclemod.cycles.sampling.shards import save_shard
from cyclemod.readers.networks import read

start(snakemake)
entry = snakemake.params.entry
save_shard(
    read(snakemake.input.network, **entry["read"]),
    snakemake.output.shard,
    int(snakemake.wildcards.shard),
    entry["shards"],
    threads=snakemake.threads,
    **entry["sampling"],
)
