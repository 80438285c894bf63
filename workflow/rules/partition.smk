rule partition:
    """Run one of our methods on each of an input's runs."""
    input:
        runs="results/work/studies/{study}/{input}/runs.pickle",
        cases=by_wildcards(PROJECT.case_file),
    output:
        answers="results/work/studies/{study}/{input}/by/{method}.pickle",
    log:
        "results/logs/partition/{study}/{input}/{method}.log",
    benchmark:
        "results/logs/partition/{study}/{input}/{method}.tsv"
    wildcard_constraints:
        method=any_of(METHODS),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(4),
        runtime=240,
    params:
        settings=by_wildcards(PROJECT.partitioning),
        code=code("partition/partition"),
    script:
        "../../scripts/partition/partition.py"


rule partition_by_peer:
    """The same for a peer."""
    input:
        runs="results/work/studies/{study}/{input}/runs.pickle",
        cases=by_wildcards(PROJECT.case_file),
        labels=users_files(PROJECT.label_files),
    output:
        answers="results/work/studies/{study}/{input}/by/{method}.pickle",
    log:
        "results/logs/partition/{study}/{input}/{method}.log",
    benchmark:
        "results/logs/partition/{study}/{input}/{method}.tsv"
    wildcard_constraints:
        method=any_of(PEERS),
    conda:
        PEERS_ENVIRONMENT
    resources:
        mem_mb=memory(4),
        runtime=240,
    params:
        settings=by_wildcards(PROJECT.partitioning),
        content=content_of(PROJECT.label_files),
        code=code("partition/partition_by_peer", "envs/peers.txt", chosen=PROJECT.peer),
    script:
        "../../scripts/partition/partition_by_peer.py"


rule replicate_shard:
    """Run part of a network's nulls and bootstrap replicates."""
    input:
        cycles="results/work/networks/{network}.npz",
        files=users_files(PROJECT.known_files),
    output:
        records="results/work/shards/{network}/{shard}.pickle",
    log:
        "results/logs/replicate_shard/{network}/{shard}.log",
    benchmark:
        "results/logs/replicate_shard/{network}/{shard}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(12),
        runtime=240,
    params:
        settings=by_wildcards(PROJECT.replicating),
        content=content_of(PROJECT.known_files),
        code=code("partition/replicate_shard"),
    script:
        "../../scripts/partition/replicate_shard.py"


# Which files a network gets depends on its options, so each has a rule of its own.
for name, network in PROJECT.networks.items():

    rule:
        """Find its modules, and write what `cyclemod run` writes."""
        name:
            f"analyse_{name}"
        input:
            cycles=f"results/work/networks/{name}.npz",
            files=list(map(local, PROJECT.analysis_files(name))),
            records=PROJECT.replicate_files(name),
        output:
            **result_folder(name),
        log:
            f"results/logs/analyse/{name}.log",
        benchmark:
            f"results/logs/analyse/{name}.tsv"
        conda:
            ENVIRONMENT
        threads: network["threads"]["analysis"]
        resources:
            mem_mb=memory(12),
            runtime=240,
        params:
            settings=lambda wildcards, name=name: PROJECT.analysis(name),
            content=lambda wildcards, name=name: hashes(PROJECT.analysis_files(name)),
            code=code("partition/analyse"),
        script:
            "../../scripts/partition/analyse.py"
