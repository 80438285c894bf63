from snakemake.utils import min_version

min_version("9.0")


configfile: "config.yaml"


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"


rule all:
    input:
        NETWORK_TARGETS,
        PAPER_TARGETS,
        LORENZ_TARGETS,


rule networks:
    input:
        NETWORK_TARGETS,


include: "workflow/rules/networks.smk"


if PAPER:

    include: "workflow/rules/sampling.smk"
    include: "workflow/rules/tables.smk"
    include: "workflow/rules/figures.smk"


if LORENZ:

    include: "workflow/rules/lorenz.smk"


if COMPARISON:

    include: "workflow/rules/comparison.smk"


onstart:
    lock_working_directory()
