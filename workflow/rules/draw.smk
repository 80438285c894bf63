rule write_index:
    """Write the page that shows the paper, and leads to every other result."""
    input:
        ALL_TARGETS,
    output:
        page=INDEX,
    log:
        "results/logs/write_index.log",
    benchmark:
        "results/logs/write_index.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=dict(
            figures=[*PAPER_FIGURES, *SWEEP_FIGURES] if PAPER else [],
            networks=list(PROJECT.networks),
            studies=PROJECT.users_studies(),
            skipped=PROJECT.skipped,
        ),
        code=index_digest,
    script:
        "../../scripts/draw/write_index.py"


rule draw_study:
    """Draw a study's scores, and write its page."""
    input:
        scores="results/studies/{study}/scores.csv",
    output:
        picture=picture(
            "results/studies/{study}/agreement.png",
            "agreement",
            "Studies",
            study="{study}",
            file="agreement",
        ),
        pdf="results/studies/{study}/agreement.pdf",
        page="results/studies/{study}/report.html",
    log:
        "results/logs/draw_study/{study}.log",
    benchmark:
        "results/logs/draw_study/{study}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=by_wildcards(PROJECT.credits),
        code=code("draw/draw_study"),
    script:
        "../../scripts/draw/draw_study.py"


rule run_notebook:
    """Execute a notebook, and keep it as a page."""
    input:
        notebook=str(ROOT.joinpath("notebooks", "{name}.ipynb")),
        example=ROOT.joinpath("resources", "flights-airport.csv"),
        compiled=COMPILED,
    output:
        page=report("results/notebooks/{name}.html", category="Notebooks"),
    log:
        "results/logs/run_notebook/{name}.log",
    benchmark:
        "results/logs/run_notebook/{name}.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=2000,
        runtime=10,
    params:
        content=notebook_digest,
        code=code("draw/run_notebook"),
    script:
        "../../scripts/draw/run_notebook.py"


if PAPER:

    rule draw_paper_figures:
        """Draw figures 1 to 7."""
        input:
            runs=[PROJECT.runs_file("_paper", graph) for graph in DRAWN_GRAPHS],
            answers=TABLES["answers"],
            affiliations="results/work/affiliations.csv",
        output:
            **figure_files(*PAPER_FIGURES),
        log:
            "results/logs/draw_paper_figures.log",
        benchmark:
            "results/logs/draw_paper_figures.tsv"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            settings=dict(names=PAPER_FIGURES, graphs=DRAWN_GRAPHS, wheels=SHOWN_WHEELS),
            code=code("draw/draw_paper_figures"),
        script:
            "../../scripts/draw/draw_paper_figures.py"

    rule draw_sweeps:
        """Draw the curves over p, n, T and ε."""
        input:
            curves=TABLES["curves"],
            switches=TABLES["switches"],
            phases=TABLES["phases"],
            limit=TABLES["limit"],
            shares=TABLES["shares"],
            convergence=TABLES["convergence"],
            needed=TABLES["needed"],
        output:
            **figure_files(*SWEEP_FIGURES),
        log:
            "results/logs/draw_sweeps.log",
        benchmark:
            "results/logs/draw_sweeps.tsv"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            settings=dict(
                all={name: title for name, title in GRAPHS.items() if name != "two_cycles"},
                few={name: GRAPHS[name] for name in DRAWN_GRAPHS},
                steps=max(PAPER["steps"]),
            ),
            code=code("draw/draw_sweeps"),
        script:
            "../../scripts/draw/draw_sweeps.py"
