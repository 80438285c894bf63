# A killed run resumes by itself. Snakemake's own lock would outlive it, so
# workflow/rules/common.smk takes one that ends with the process.
rerun-incomplete: true
nolock: true
scheduler: greedy
show-failed-logs: true
# The jobs find our sources by PYTHONPATH, which Snakemake would hide from a conda environment.
conda-not-block-search-path-envvars: true
