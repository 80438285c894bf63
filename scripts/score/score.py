"""Score every answer of a study."""

from cyclemod import save_table
from job import start
from studies.labels import with_labels
from studies.records import by_seed
from studies.scores import score_rows, scores_table
from studies.store import load_items
from studies.summaries import means_table, summary_table

settings = start(snakemake)
rows = []
for name, labels in settings["labels"].items():
    cases = with_labels(list(load_items(snakemake.input[f"cases_{name}"])), labels)
    answers = [item for path in snakemake.input[f"answers_{name}"] for item in load_items(path)]
    path = snakemake.input.get(f"measured_{name}")
    measured = dict(load_items(path)) if path else {}
    rows += score_rows(name, by_seed(cases, settings["seeds"]), answers, measured)
scores = scores_table(rows, settings["methods"])
save_table(scores, snakemake.output.scores)
save_table(means_table(scores), snakemake.output.means)
save_table(summary_table(scores), snakemake.output.summary)
