# A job takes one seed through all graphs, since starting Python costs more than most steps.


rule generate_graphs:
    """Write the paper's graphs as edge lists."""
    input:
        code=code_of("generate_graphs"),
    output:
        graphs=expand("results/graphs/{graph}.csv", graph=GRAPHS),
    log:
        "results/logs/generate_graphs.log",
    conda:
        ENVIRONMENT
    params:
        graphs={name: arguments for name, (_, arguments) in GRAPHS.items()},
    script:
        "../../scripts/generate_graphs.py"


rule exact_weights:
    """List the cycles of each graph, with exact weights."""
    input:
        graphs=rules.generate_graphs.output.graphs,
        compiled=COMPILED,
        code=code_of("exact_weights"),
    output:
        exact=expand("results/work/exact/{graph}.npz", graph=GRAPHS),
        table=table_file("results/tables/exact_weights.csv"),
    log:
        "results/logs/exact_weights.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/exact_weights.py"


rule sample_trajectories:
    """Walk once on each graph. Shorter trajectories are the starts of this one."""
    input:
        exact=rules.exact_weights.output.exact,
        code=code_of("sample_trajectories"),
    output:
        paths=directory("results/work/trajectories/{seed}"),
    log:
        "results/logs/sample_trajectories/{seed}.log",
    conda:
        ENVIRONMENT
    params:
        steps=STEPS[-1],
    script:
        "../../scripts/sample_trajectories.py"


rule decompose_trajectories:
    """Erase loops, for each graph and each T."""
    input:
        exact=rules.exact_weights.output.exact,
        paths=rules.sample_trajectories.output.paths,
        code=code_of("decompose_trajectories"),
    output:
        cycles=directory("results/work/cycles/{seed}"),
    log:
        "results/logs/decompose_trajectories/{seed}.log",
    conda:
        ENVIRONMENT
    params:
        steps=STEPS,
    script:
        "../../scripts/decompose_trajectories.py"


rule partition_samples:
    """Run every method on each sample, and measure the error of w and I."""
    input:
        exact=rules.exact_weights.output.exact,
        cycles=rules.decompose_trajectories.output.cycles,
        code=code_of("partition_samples"),
    output:
        answers="results/work/answers/{seed}.csv",
        errors="results/work/errors/{seed}.csv",
    log:
        "results/logs/partition_samples/{seed}.log",
    conda:
        ENVIRONMENT
    params:
        steps=STEPS,
    script:
        "../../scripts/partition_samples.py"


rule weaken_bridge:
    """Find the T that the barbell needs, for each ε."""
    input:
        compiled=COMPILED,
        code=code_of("weaken_bridge"),
    output:
        needed="results/work/barbell_steps/{seed}.csv",
    log:
        "results/logs/weaken_bridge/{seed}.log",
    conda:
        ENVIRONMENT
    params:
        sweep=dict(PAPER["barbell"], steps=STEPS[-1]),
    script:
        "../../scripts/weaken_bridge.py"
