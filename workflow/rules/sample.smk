# A job takes one input through all seeds and steps, since starting Python costs more than most do.


rule sample:
    """Walk on a network, or cut stretches from a series."""
    input:
        cases=by_wildcards(PROJECT.case_file),
    output:
        samples=temp("results/work/studies/{study}/{input}/samples.pickle"),
    log:
        "results/logs/sample/{study}/{input}.log",
    benchmark:
        "results/logs/sample/{study}/{input}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(40),
        runtime=120,
    params:
        settings=by_wildcards(PROJECT.sweep),
        code=code("sample/sample"),
    script:
        "../../scripts/sample/sample.py"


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
