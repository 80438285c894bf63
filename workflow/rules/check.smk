rule write_manifest:
    """Record the commit, the config, the inputs' hashes, and the versions that jobs run with."""
    input:
        birth=birth_of_records(),
    output:
        manifest=report(MANIFEST, caption="../report/manifest.rst", category="This run"),
    log:
        "results/logs/write_manifest.log",
    benchmark:
        "results/logs/write_manifest.tsv"
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        settings=manifest_settings,
        code=code("check/write_manifest"),
    script:
        "../../scripts/check/write_manifest.py"


if PAPER:

    rule judge_claims:
        """Set each claim of the paper against our measurement."""
        input:
            switches=TABLES["switches"],
            limit=TABLES["limit"],
            table1=TABLES["table1"],
            false_module=PROJECT.runs_file("_paper", "false_module"),
        output:
            table=table_file("results/claims.csv"),
            page=report("results/claims.html", caption="../report/claims.rst", category="Claims"),
        log:
            "results/logs/judge_claims.log",
        benchmark:
            "results/logs/judge_claims.tsv"
        conda:
            ENVIRONMENT
        resources:
            mem_mb=1000,
            runtime=10,
        params:
            settings={key: PAPER["barbell"][key] for key in ("n", "epsilon")},
            code=code("check/judge_claims"),
        script:
            "../../scripts/check/judge_claims.py"

    # These have no output, so they run whenever they are asked for.
    for name, update in dict(check=False, update_reference=True).items():

        rule:
            """Compare the paper's tables and figures with the reference, or first make them that."""
            name:
                name
            input:
                claims="results/claims.csv",
                others=PAPER_TARGETS,
                manifest=MANIFEST,
            log:
                f"results/logs/{name}.log",
            conda:
                ENVIRONMENT
            resources:
                mem_mb=1000,
                runtime=10,
            params:
                settings=dict(reference=str(ROOT.joinpath("results", "reference")), update=update),
                code=code("check/check_reference"),
            script:
                "../../scripts/check/check_reference.py"
