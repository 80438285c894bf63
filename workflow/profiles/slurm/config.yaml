# snakemake --profile workflow/profiles/slurm; see docs/workflow.md.
executor: slurm
jobs: 64
latency-wait: 60
# A job that asks for more cores than any node has would wait for ever. Raise this to fit yours.
max-threads: 2
default-resources:
  mem_mb: 2000
  runtime: 60
  # slurm_partition: your-partition
  # slurm_account: your-account
# Enough for 10⁶ nodes and 10⁸ steps.
set-resources:
  sample_network: {mem_mb: 6000}
  sample_shard: {mem_mb: 4000}
  merge_shards: {mem_mb: 6000}
  analyse_network: {mem_mb: 8000}
