# snakemake --profile workflow/profiles/slurm; see docs/workflow.md.
executor: slurm
jobs: 64
latency-wait: 60
# A job that asks for more cores than any node has would wait for ever. Raise this to fit yours.
max-threads: 2
# Each rule states its own memory and time; `set-resources` overrides them.
# default-resources:
#   slurm_partition: your-partition
#   slurm_account: your-account
# The jobs find our sources by PYTHONPATH, which Snakemake would hide from a conda environment.
conda-not-block-search-path-envvars: true
