rule measure:
    """Take a study's `measures` of each answer on one input."""
    input:
        cases=by_wildcards(PROJECT.case_file),
        runs="results/work/studies/{study}/{input}/runs.pickle",
        answers=by_wildcards(PROJECT.answers_of),
    output:
        figures="results/work/studies/{study}/{input}/measured.pickle",
    log:
        "results/logs/measure/{study}/{input}.log",
    benchmark:
        "results/logs/measure/{study}/{input}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(12),
        runtime=240,
    params:
        settings=by_wildcards(PROJECT.measuring),
        code=code("score/measure", chosen=PROJECT.measure_code),
    script:
        "../../scripts/score/measure.py"


rule score:
    """Hold each answer against the known groups, and against the longest run."""
    input:
        unpack(by_wildcards(PROJECT.score_inputs)),
        labels=users_files(PROJECT.label_files),
    output:
        scores=report(
            "results/studies/{study}/scores.csv",
            category="Studies",
            labels={"study": "{study}", "file": "scores"},
        ),
        means="results/studies/{study}/means.csv",
        summary="results/studies/{study}/summary.csv",
    log:
        "results/logs/score/{study}.log",
    benchmark:
        "results/logs/score/{study}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=memory(4),
        runtime=60,
    params:
        settings=by_wildcards(PROJECT.scoring),
        content=content_of(PROJECT.label_files),
        code=code("score/score"),
    script:
        "../../scripts/score/score.py"


if PAPER:

    rule tabulate_paper:
        """Name each answer on the paper's graphs, and measure the error of w and I."""
        input:
            **PROJECT.answer_files("_paper"),
            runs=[PROJECT.runs_file("_paper", graph) for graph in GRAPHS],
        output:
            weights=table_file(TABLES["weights"]),
            answers=table_file(TABLES["answers"]),
            shares=table_file(TABLES["shares"]),
            convergence=table_file(TABLES["convergence"]),
            affiliations="results/work/affiliations.csv",
        log:
            "results/logs/tabulate_paper.log",
        benchmark:
            "results/logs/tabulate_paper.tsv"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            settings=dict(graphs=list(GRAPHS)),
            code=code("score/tabulate_paper"),
        script:
            "../../scripts/score/tabulate_paper.py"

    rule tabulate_bridges:
        """Find the T that the barbell needs, for each ε."""
        input:
            runs=[PROJECT.runs_file("_bridges", own) for own in PAPER["barbell"]["epsilons"]],
        output:
            needed=table_file(TABLES["needed"]),
        log:
            "results/logs/tabulate_bridges.log",
        benchmark:
            "results/logs/tabulate_bridges.tsv"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            settings=dict(epsilons=PAPER["barbell"]["epsilons"], seeds=sorted(PAPER["seeds"])),
            code=code("score/tabulate_bridges"),
        script:
            "../../scripts/score/tabulate_bridges.py"

    rule sweep_wheels:
        """Follow the wheels over p on exact weights, and find each switch point by bisection."""
        input:
            compiled=COMPILED,
        output:
            curves=table_file(TABLES["curves"]),
            switches=table_file(TABLES["switches"]),
            phases=table_file(TABLES["phases"]),
            limit=table_file(TABLES["limit"]),
        log:
            "results/logs/sweep_wheels.log",
        benchmark:
            "results/logs/sweep_wheels.tsv"
        priority: 1  # The longest job should not be the last.
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            settings=dict(
                sizes=sorted(PAPER["wheel"]["sizes"]),
                points=PAPER["wheel"]["curve_points"],
                limit_sizes=sorted(
                    {10, *PAPER["wheel"].get("limit_sizes", PAPER["wheel"]["sizes"])}
                ),
            ),
            code=code("score/sweep_wheels"),
        script:
            "../../scripts/score/sweep_wheels.py"

    rule measure_processes:
        """Test the four processes of the paper's Table 1."""
        input:
            barbell=PROJECT.runs_file("_paper", "barbell"),
        output:
            table=table_file(TABLES["table1"]),
        log:
            "results/logs/measure_processes.log",
        benchmark:
            "results/logs/measure_processes.tsv"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            settings=dict(steps=PAPER["table1_steps"]),
            code=code("score/measure_processes"),
        script:
            "../../scripts/score/measure_processes.py"
