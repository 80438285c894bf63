"""Score every answer of a study."""

from cyclemod.io.writing.spreadsheet import save_csv
from job import start
from studies.inputs import with_labels
from studies.scores import score_rows, scores_table, summary_table
from studies.store import load_items

settings = start(snakemake)
rows = []
for name, labels in settings["labels"].items():
    cases = with_labels(list(load_items(snakemake.input[f"cases_{name}"])), labels)
    answers = [item for path in snakemake.input[f"answers_{name}"] for item in load_items(path)]
    rows += score_rows(name, cases, answers, settings["seeds"])
scores = scores_table(rows, settings["methods"]).reset_index(drop=True)
save_csv(scores, snakemake.output.scores)
save_csv(summary_table(scores), snakemake.output.summary)
