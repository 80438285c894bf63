"""Sample one shard of a network's batches."""

from cyclemod import sample_shard
from job import start

settings = start(snakemake)
sample_shard(
    settings["paths"][0],
    snakemake.output.shard,
    int(snakemake.wildcards.shard),
    settings["shards"],
    threads=snakemake.threads,
    **settings["sampling"],
)
