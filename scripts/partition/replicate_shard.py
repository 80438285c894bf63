"""Run one shard of the nulls and bootstrap replicates of a network's analysis."""

from cyclemod import load_cycles, replicate_shard
from job import start
from studies.store import save_items

settings = start(snakemake)
share = replicate_shard(
    load_cycles(snakemake.input.cycles),
    int(snakemake.wildcards.shard),
    settings["replicate_shards"],
    threads=snakemake.threads,
    **settings["analysis"],
)
save_items([share], snakemake.output.records)
