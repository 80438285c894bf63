rule draw_paper_figures:
    """Draw figures 1 to 7."""
    input:
        exact=rules.exact_weights.output.exact,
        answers=rules.partition_exact.output.answers,
        affiliations=rules.partition_exact.output.affiliations,
        code=code_of("draw_paper_figures"),
    output:
        **figure_files(*PAPER_FIGURES),
    log:
        "results/logs/draw_paper_figures.log",
    conda:
        ENVIRONMENT
    params:
        figures=dict(names=PAPER_FIGURES, wheels=SHOWN_WHEELS),
    script:
        "../../scripts/draw_paper_figures.py"


rule draw_sweeps:
    """Draw the curves over p, T and ε."""
    input:
        curves=rules.gather_wheels.output.curves,
        switches=rules.gather_wheels.output.switches,
        shares=rules.gather_seeds.output.shares,
        convergence=rules.gather_seeds.output.convergence,
        needed=rules.gather_seeds.output.needed,
        code=code_of("draw_sweeps"),
    output:
        **figure_files(*SWEEP_FIGURES),
    log:
        "results/logs/draw_sweeps.log",
    conda:
        ENVIRONMENT
    params:
        sweep=dict(
            all=titles(name for name in GRAPHS if name != "two_cycles"),
            few=titles(["barbell", "false_module", "two_cycles", *SHOWN_WHEELS]),
            steps=STEPS[-1],
        ),
    script:
        "../../scripts/draw_sweeps.py"


rule run_notebook:
    """Execute a notebook, and keep it as a page."""
    input:
        notebook="notebooks/{name}.ipynb",
        example="resources/flights-airport.csv",
        compiled=COMPILED,
        code=code_behind(ROOT.joinpath("src", "cyclemod", "_api.py")),
    output:
        page=report("results/notebooks/{name}.html", category="Notebooks"),
    log:
        "results/logs/run_notebook/{name}.log",
    conda:
        ENVIRONMENT
    params:
        folder=subpath(output.page, parent=True),
    shell:
        "python -m nbconvert --to html --execute {input.notebook:q} --output-dir {params.folder:q} 2> {log:q}"
