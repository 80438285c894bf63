rule partition_exact:
    """Run every method on exact weights."""
    input:
        exact=rules.exact_weights.output.exact,
        code=code_of("partition_exact"),
    output:
        answers=table_file("results/tables/exact_answers.csv"),
        affiliations="results/work/affiliations.csv",
    log:
        "results/logs/partition_exact.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/partition_exact.py"


rule gather_seeds:
    """Summarize the sweeps over their seeds."""
    input:
        answers=expand(rules.partition_samples.output.answers, seed=SEEDS),
        errors=expand(rules.partition_samples.output.errors, seed=SEEDS),
        needed=expand(rules.weaken_bridge.output.needed, seed=SEEDS),
        code=code_of("gather_seeds"),
    output:
        answers="results/work/sampled_answers.csv",
        shares=table_file("results/tables/answer_shares.csv"),
        convergence=table_file("results/tables/convergence.csv"),
        needed=table_file("results/tables/barbell_steps.csv"),
    log:
        "results/logs/gather_seeds.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/gather_seeds.py"


rule sweep_wheel:
    """Follow one wheel over p, and find each switch point by bisection."""
    input:
        compiled=COMPILED,
        code=code_of("sweep_wheel"),
    output:
        curves="results/work/wheel/{n}_curves.csv",
        switches="results/work/wheel/{n}_switches.csv",
    log:
        "results/logs/sweep_wheel/{n}.log",
    conda:
        ENVIRONMENT
    params:
        points=PAPER["wheel"]["curve_points"],
    script:
        "../../scripts/sweep_wheel.py"


rule gather_wheels:
    """Join the tables of all wheel sizes."""
    input:
        curves=expand(rules.sweep_wheel.output.curves, n=sorted(PAPER["wheel"]["sizes"])),
        switches=expand(rules.sweep_wheel.output.switches, n=sorted(PAPER["wheel"]["sizes"])),
        code=code_of("gather_wheels"),
    output:
        curves=table_file("results/tables/wheel_curves.csv"),
        switches=table_file("results/tables/wheel_switches.csv"),
    log:
        "results/logs/gather_wheels.log",
    conda:
        ENVIRONMENT
    script:
        "../../scripts/gather_wheels.py"


rule measure_processes:
    """Test the four processes of the paper's Table 1."""
    input:
        barbell="results/work/exact/barbell.npz",
        code=code_of("measure_processes"),
    output:
        table=table_file("results/tables/table1.csv"),
    log:
        "results/logs/measure_processes.log",
    conda:
        ENVIRONMENT
    params:
        steps=PAPER["table1_steps"],
    script:
        "../../scripts/measure_processes.py"


rule judge_claims:
    """Set each claim of the paper against our measurement."""
    input:
        switches=rules.gather_wheels.output.switches,
        table1=rules.measure_processes.output.table,
        false_module="results/work/exact/false_module.npz",
        templates=library("*.html"),
        code=code_of("judge_claims"),
    output:
        table=table_file("results/claims.csv"),
        page=report("results/claims.html", caption="../report/claims.rst", category="Claims"),
    log:
        "results/logs/judge_claims.log",
    conda:
        ENVIRONMENT
    params:
        barbell={key: PAPER["barbell"][key] for key in ("n", "epsilon")},
    script:
        "../../scripts/judge_claims.py"
