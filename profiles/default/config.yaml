# A killed run resumes by itself. Snakemake's own lock would outlive it, so
# workflow/rules/common.smk takes one that ends with the process.
rerun-incomplete: true
nolock: true
scheduler: greedy
show-failed-logs: true
