"""Hashes of all that a result depends on and Snakemake does not see.

It follows no imports, and judges files by their times. So rules pass these hashes as params.
"""

import ast
import hashlib
import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.metadata import distributions
from pathlib import Path

from plumbing.config import ROOT

SOURCES = (ROOT / "src", ROOT / "workflow" / "lib", ROOT / "scripts")
_LOCKS = ("envs/requirements.txt", "envs/cyclemod.yaml")
#: The file of each public name. They load on first use, so no import that runs shows it.
PUBLIC = {
    name.name: SOURCES[0] / f"{str(node.module).replace('.', '/')}.py"
    for node in ast.walk(ast.parse((SOURCES[0] / "cyclemod/__init__.py").read_bytes()))
    if isinstance(node, ast.ImportFrom) and str(node.module).startswith("cyclemod.")
    for name in node.names
}
#: The libraries whose versions can change a number or a picture.
LIBRARIES = ("matplotlib", "networkx", "numba", "numpy", "pandas", "scikit-learn", "scipy")


def installed(names: Iterable[str]) -> dict[str, str]:
    """Return the versions of those of the packages that this Python has."""
    return {name: found.version for name in names for found in [*distributions(name=name)][:1]}


@cache
def sha256(path: str | Path) -> str:
    with Path(path).open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _imports(node: ast.AST) -> Iterator[str]:
    """Yield the modules that may be imported when the code runs."""
    if isinstance(node, ast.Import):
        yield from (name.name for name in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{name.name}" for name in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from _imports(child)


def _needed_by(path: Path) -> set[Path]:
    """Return the files of ours that a file imports, and the templates that it may take."""
    if path.suffix not in (".py", ".html"):
        return set()
    text = path.read_text(encoding="utf-8")
    names = re.findall(r'"(\w+\.html)"', text)
    files = {file for name in names for file in (ROOT / "workflow" / "lib").rglob(name)}
    if path.suffix == ".html":
        return files
    for name in _imports(ast.parse(text)):
        parts = name.split(".")
        stems = [top.joinpath(*parts[: k + 1]) for top in SOURCES for k in range(len(parts))]
        files |= {
            file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py")
        }
        files |= {path for key, path in PUBLIC.items() if name in ("cyclemod", f"cyclemod.{key}")}
    if path.match("methods/solvers.py"):  # It imports them by their names.
        files |= set(path.parent.glob("*.py"))
    if path.match("peers/networks.py"):  # It runs this one in another Python.
        files.add(path.with_name("block_model.py"))
    if "jinja2" in text:
        files |= set(path.parent.glob("templates/*"))
    return {file for file in files if file.is_file()}


class Digests:
    """Each file is parsed once in a run."""

    def __init__(self) -> None:
        self._needs: dict[Path, set[Path]] = {}
        self._versions = installed(LIBRARIES)

    def of_code(self, *paths: str | Path) -> str:
        """Hash files of the project with all that they import, and the environment."""
        found, waiting = set(), [ROOT / path for path in (*paths, *_LOCKS)]
        while waiting:
            if (path := waiting.pop()) not in found:
                found.add(path)
                if path not in self._needs:
                    self._needs[path] = _needed_by(path)
                waiting += self._needs[path]
        hashes = sorted((str(path.relative_to(ROOT)), sha256(path)) for path in found)
        return hashlib.sha256(repr((hashes, self._versions)).encode()).hexdigest()
