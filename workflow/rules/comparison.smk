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
