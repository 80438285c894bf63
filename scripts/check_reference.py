"""Compare results/ with results/reference/, or with --update make the run the new reference."""

import shutil
import sys
from pathlib import Path

from paper.reference import differences

results, reference = Path("results"), Path("results/reference")
if sys.argv[1:] == ["--update"]:
    shutil.copytree(results / "tables", reference / "tables", dirs_exist_ok=True)
    shutil.copy(results / "claims.csv", reference)
if found := list(differences(results, reference)):
    sys.exit("\n".join(found))
print(f"All tables agree with {reference}.")
