rule simulate_lorenz:
    """Integrate the Lorenz system."""
    input:
        code=code_of("simulate_lorenz"),
    output:
        series="results/work/lorenz.csv",
    log:
        "results/logs/simulate_lorenz.log",
    conda:
        ENVIRONMENT
    params:
        frames=LORENZ["frames"],
    script:
        "../../scripts/simulate_lorenz.py"


rule analyse_lorenz:
    """Run the command on it, as on any measured time series."""
    input:
        series=rules.simulate_lorenz.output.series,
        compiled=COMPILED,
        templates=library("templates/*"),
        code=library("cyclemod/**/*.py"),
    output:
        summary="results/lorenz/summary.json",
        page="results/lorenz/report.html",
        picture=report(
            "results/lorenz/series.png",
            caption="../report/lorenz.rst",
            category="Figures",
            labels={"figure": "lorenz"},
        ),
    log:
        "results/logs/analyse_lorenz.log",
    conda:
        ENVIRONMENT
    params:
        folder=subpath(output.summary, parent=True),
        states=LORENZ["states"],
    shell:
        "python -m cyclemod run {input.series:q} -o {params.folder:q} --threads {threads} --sequence"
        " --column x --column y --column z --states {params.states} > {log:q} 2>&1"
