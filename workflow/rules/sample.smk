rule sample_shard:
    """Sample part of a network's batches."""
    input:
        files=users_files(PROJECT.network_files),
        compiled=COMPILED,
    output:
        shard="results/work/shards/{network}/{shard}.npz",
    log:
        "results/logs/sample_shard/{network}/{shard}.log",
    benchmark:
        "results/logs/sample_shard/{network}/{shard}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(20),
        runtime=120,
    params:
        settings=by_wildcards(PROJECT.sampling),
        content=content_of(PROJECT.network_files),
        code=code("sample/sample_shard"),
    script:
        "../../scripts/sample/sample_shard.py"
