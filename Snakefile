from snakemake.utils import min_version

min_version("9.0")


include: "workflow/rules/common.smk"


report: "workflow/report/workflow.rst"


rule all:
    input:
        ALL_TARGETS,
        INDEX,


rule networks:
    input:
        NETWORK_TARGETS,
        MANIFEST,


rule studies:
    input:
        STUDY_TARGETS,
        MANIFEST,


rule paper:
    input:
        PAPER_TARGETS,
        MANIFEST,


rule figures:
    input:
        FIGURE_TARGETS,
        MANIFEST,


include: "workflow/rules/graphs.smk"
include: "workflow/rules/sample.smk"
include: "workflow/rules/decompose.smk"
include: "workflow/rules/partition.smk"
include: "workflow/rules/score.smk"
include: "workflow/rules/draw.smk"
include: "workflow/rules/check.smk"


onstart:
    lock_working_directory()
    if (
        Path(workflow.basedir).resolve() == ROOT
    ):  # A workflow that imports this one has its own.
        console.quieten(logger)
