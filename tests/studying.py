"""A study's stages in one process, without Snakemake."""

from measures.trial import measured
from peers import running
from plumbing.catalogue import PEERS
from plumbing.project import Project
from studies import partitions
from studies.generating import generated
from studies.labels import with_labels
from studies.reading import read_cases
from studies.records import by_seed
from studies.runs import runs
from studies.scores import score_rows, scores_table


def scores_of(**study):
    """Return the scores.csv of a study, given as in a config."""
    project, rows = Project({"studies": {"s": study}}), []
    scoring = project.scoring("s")
    for name, labels in scoring["labels"].items():
        source, settings = project.case("s", name), project.measuring("s", name)
        cases = with_labels((generated if "generate" in source else read_cases)(source), labels)
        found, answers = list(runs(cases, project.sweep("s", name), 1)), []
        cases = by_seed(cases, scoring["seeds"])
        for label, options in settings["variants"].items():
            if options["method"] in PEERS:
                answers += running.answers(found, cases, {label: options})
            else:
                answers += partitions.answers(found, cases, {label: options}, 1)
        rows += score_rows(name, cases, answers, dict(measured(cases, found, answers, settings)))
    return scores_table(rows, scoring["methods"])
