"""Execute a notebook, and keep it as a page."""

import os
import tempfile
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbconvert import HTMLExporter

from job import start

start(snakemake)
notebook = nbformat.read(snakemake.input.notebook, as_version=4)
with tempfile.TemporaryDirectory() as scratch:
    example = str(Path(snakemake.input.example).resolve())
    os.environ.update(CYCLEMOD_EXAMPLE=example, CYCLEMOD_OUTPUT="my_network")
    with Path(snakemake.log[0]).open("a") as log:
        NotebookClient(notebook, resources={"metadata": {"path": scratch}}).execute(stderr=log)
Path(snakemake.output.page).write_text(
    HTMLExporter().from_notebook_node(notebook)[0], encoding="utf-8"
)
