"""Run one shard of the nulls and bootstrap replicates of a network's analysis."""

from cyclemod.report.run import replicate_shard
from job import start
from studies.saved_analysis import read_analysis
from studies.store import save_items

settings = start(snakemake)
_, *given = read_analysis(snakemake.input.cycles, settings, snakemake.threads)
records = replicate_shard(*given, int(snakemake.wildcards.shard), settings["replicate_shards"])
save_items(records.items(), snakemake.output.records)
