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
    conda:
        ENVIRONMENT
    threads: 8
    params:
        read=network_setting("read"),
        sampling=network_setting("sampling"),
    script:
        "../../scripts/sample_network.py"


rule analyse_network:
    """Find its modules, and write what `cyclemod run` writes."""
    input:
        cycles="results/work/networks/{network}.npz",
        templates=library("*.html"),
        code=code_of("analyse_network"),
    output:
        summary="results/networks/{network}/summary.json",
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
