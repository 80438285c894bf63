rule decompose:
    """Take one input through all seeds and steps, since starting Python costs more than most do."""
    input:
        cases=by_wildcards(PROJECT.case_file),
    output:
        runs="results/work/studies/{study}/{input}/runs.pickle",
    log:
        "results/logs/decompose/{study}/{input}.log",
    benchmark:
        "results/logs/decompose/{study}/{input}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(40),
        runtime=120,
    params:
        settings=by_wildcards(PROJECT.sweep),
        code=code("decompose/decompose"),
    script:
        "../../scripts/decompose/decompose.py"


rule decompose_network:
    """Find the cycles of a network or a series. Shards pool to the bytes of one job."""
    input:
        files=users_files(PROJECT.network_files),
        shards=by_wildcards(PROJECT.shard_files),
        compiled=COMPILED,
    output:
        cycles="results/work/networks/{network}.npz",
    log:
        "results/logs/decompose_network/{network}.log",
    benchmark:
        "results/logs/decompose_network/{network}.tsv"
    conda:
        ENVIRONMENT
    threads: lambda wildcards: PROJECT.networks[wildcards.network]["threads"]["sampling"]
    resources:
        mem_mb=memory(30),
        runtime=120,
    params:
        settings=by_wildcards(PROJECT.sampling),
        content=content_of(PROJECT.network_files),
        code=code("decompose/decompose_network"),
    script:
        "../../scripts/decompose/decompose_network.py"
