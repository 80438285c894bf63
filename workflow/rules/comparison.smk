rule generate_cases:
    """Build one seed's networks with planted groups."""
    input:
        code=code_of("generate_cases"),
    output:
        cases=expand("results/work/comparison/generated/{{seed}}/{case}.npz", case=GENERATED),
    log:
        "results/logs/generate_cases/{seed}.log",
    conda:
        ENVIRONMENT
    params:
        cases=GENERATED,
    script:
        "../../scripts/generate_cases.py"


rule label_network:
    """Join a user's network with its known groups."""
    input:
        unpack(labelled_files),
        code=code_of("label_network"),
    output:
        case="results/work/comparison/labelled/{case}.npz",
    log:
        "results/logs/label_network/{case}.log",
    conda:
        ENVIRONMENT
    params:
        entry=lambda wildcards: LABELLED[wildcards.case],
    script:
        "../../scripts/label_network.py"


rule run_peers:
    """Partition one network with every peer."""
    input:
        case=case_file,
        code=[os.path.relpath(ROOT / name) for name in ("scripts/peers.py", "envs/peers.txt")],
    output:
        answers="results/work/comparison/peers/{case}/{seed}.json",
    log:
        "results/logs/run_peers/{case}/{seed}.log",
    conda:
        PEERS_ENVIRONMENT
    params:
        tries=COMPARISON["pygenstability_tries"],
    script:
        "../../scripts/run_peers.py"


rule run_ours:
    """Partition one network with each of our methods."""
    input:
        case=case_file,
        compiled=COMPILED,
        code=code_of("run_ours"),
    output:
        answers="results/work/comparison/ours/{case}/{seed}.json",
    log:
        "results/logs/run_ours/{case}/{seed}.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_ours.py"


rule comparison:
    """Score all answers, and draw them."""
    input:
        cases=[run["case"] for run in comparison_runs()],
        answers=[path for run in comparison_runs() for path in run["answers"]],
        code=code_of("score_comparison"),
    output:
        **figure_files("comparison"),
        scores=table_file("results/comparison/scores.csv"),
        summary=table_file("results/comparison/summary.csv"),
    log:
        "results/logs/comparison.log",
    conda:
        ENVIRONMENT
    params:
        runs=comparison_runs(),
    script:
        "../../scripts/score_comparison.py"
