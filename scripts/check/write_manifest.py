"""Record the commit, the config, the inputs and the versions."""

import json

from cyclemod.io.writing.atomic import replacing
from job import start
from plumbing.manifest import versions

manifest = start(snakemake) | {"versions": versions()}
with replacing(snakemake.output.manifest) as temporary:
    temporary.write_text(
        json.dumps(manifest, indent=2, ensure_ascii=False) + "\n", encoding="utf-8"
    )
