rule compile_kernels:
    """Fill the compile cache."""
    output:
        touch("results/work/compiled"),
    log:
        "results/logs/compile_kernels.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/compile_kernels.py"


rule sample_network:
    """Estimate the cycle weights of a user's network."""
    input:
        network=network_setting("path"),
        compiled=COMPILED,
        code=code_of("sample_network"),
    output:
        cycles="results/work/networks/{network}.npz",
    log:
        "results/logs/sample_network/{network}.log",
    wildcard_constraints:
        network=networks_pattern(sharded=False),
    conda:
        ENVIRONMENT
    threads: 8
    params:
        read=network_setting("read"),
        sampling=network_setting("sampling"),
    script:
        "../../scripts/sample_network.py"


rule sample_shard:
    """Sample part of a network's batches."""
    input:
        network=network_setting("path"),
        compiled=COMPILED,
        code=code_of("sample_shard"),
    output:
        shard="results/work/shards/{network}/{shard}.npz",
    log:
        "results/logs/sample_shard/{network}/{shard}.log",
    conda:
        ENVIRONMENT
    params:
        entry=shard_settings,
    script:
        "../../scripts/sample_shard.py"


rule merge_shards:
    """Pool the shards into the bytes that one job would have written."""
    input:
        network=network_setting("path"),
        shards=shard_files,
        code=code_of("merge_shards"),
    output:
        cycles="results/work/networks/{network}.npz",
    log:
        "results/logs/merge_shards/{network}.log",
    wildcard_constraints:
        network=networks_pattern(sharded=True),
    conda:
        ENVIRONMENT
    params:
        entry=shard_settings,
    script:
        "../../scripts/merge_shards.py"


rule analyse_network:
    """Find its modules, and write what `cyclemod run` writes."""
    input:
        cycles="results/work/networks/{network}.npz",
        templates=library("templates/*"),
        code=code_of("analyse_network"),
    output:
        summary="results/networks/{network}/summary.json",
        page="results/networks/{network}/report.html",
        tables=expand(
            "results/networks/{{network}}/{table}.csv", table=["nodes", "modules", "cycles"]
        ),
        modules=report(
            "results/networks/{network}/modules.png",
            caption="../report/modules.rst",
            category="Networks",
            labels={"network": "{network}", "file": "modules"},
        ),
        spectrum=report(
            "results/networks/{network}/spectrum.png",
            caption="../report/spectrum.rst",
            category="Networks",
            labels={"network": "{network}", "file": "spectrum"},
        ),
    log:
        "results/logs/analyse_network/{network}.log",
    conda:
        ENVIRONMENT
    threads: 8
    params:
        analysis=network_setting("analysis"),
    script:
        "../../scripts/analyse_network.py"
