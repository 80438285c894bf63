"""Record the commit, the config, the inputs and the versions."""

import json
from pathlib import Path

from job import start
from plumbing.manifest import versions

manifest = start(snakemake) | {"versions": versions()}
Path(snakemake.output.manifest).write_text(
    json.dumps(manifest, indent=2, ensure_ascii=False) + "\n", encoding="utf-8"
)
