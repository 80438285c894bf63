rule compile_kernels:
    """Fill the compile cache."""
    input:
        birth=birth_of_records(),
    output:
        touch(COMPILED),
    log:
        "results/logs/compile_kernels.log",
    benchmark:
        "results/logs/compile_kernels.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    script:
        "../../scripts/graphs/compile_kernels.py"


rule generate:
    """Generate one input of a study."""
    input:
        compiled=COMPILED,
    output:
        cases="results/work/studies/{study}/{input}/generated.pickle",
    log:
        "results/logs/generate/{study}/{input}.log",
    benchmark:
        "results/logs/generate/{study}/{input}.tsv"
    wildcard_constraints:
        study=any_of(set(PROJECT.studies) - {"_paper"}),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        settings=by_wildcards(PROJECT.case),
        code=code("graphs/generate", chosen=PROJECT.generator),
    script:
        "../../scripts/graphs/generate.py"


rule generate_paper_graph:
    """The same for one of the paper's graphs, which is also kept as an edge list."""
    input:
        compiled=COMPILED,
    output:
        cases="results/work/studies/_paper/{input}/generated.pickle",
        edges="results/graphs/{input}.csv",
    log:
        "results/logs/generate/_paper/{input}.log",
    benchmark:
        "results/logs/generate/_paper/{input}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=lambda wildcards: PROJECT.case("_paper", wildcards.input),
        code=code("graphs/generate", "workflow/lib/generators/named.py"),
    script:
        "../../scripts/graphs/generate.py"


rule read_input:
    """Read one input of a study."""
    input:
        files=users_files(PROJECT.input_files),
        compiled=COMPILED,
    output:
        cases="results/work/studies/{study}/{input}/read.pickle",
    log:
        "results/logs/read_input/{study}/{input}.log",
    benchmark:
        "results/logs/read_input/{study}/{input}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(20),
        runtime=30,
    params:
        settings=by_wildcards(PROJECT.case),
        content=content_of(PROJECT.input_files),
        code=code("graphs/read_input"),
    script:
        "../../scripts/graphs/read_input.py"


rule generate_network:
    """Generate the input of an entry under `networks`."""
    input:
        compiled=COMPILED,
    output:
        table=GENERATED,
    log:
        "results/logs/generate_network/{network}.log",
    benchmark:
        "results/logs/generate_network/{network}.tsv"
    wildcard_constraints:
        network=any_of(name for name, own in PROJECT.networks.items() if own["generate"]),
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        settings=by_wildcards(PROJECT.generating),
        code=code("graphs/generate_network", chosen=PROJECT.network_generator),
    script:
        "../../scripts/graphs/generate_network.py"
