"""Sample one shard of a network's batches."""

from cyclemod.io.stored.shards import save_shard
from job import start
from studies.inputs import read_source

settings = start(snakemake)
save_shard(
    read_source(settings["source"]),
    snakemake.output.shard,
    int(snakemake.wildcards.shard),
    settings["shards"],
    threads=snakemake.threads,
    **settings["sampling"],
)
