"""Turn an entry of the checked config into the settings of a network or a study."""

from pathlib import Path

from common.settings import Settings
from cyclemod import METHODS, InputError, plan
from plumbing.config import located

_SECTIONS = ("read", "sampling", "analysis", "output")
_ABOUT = ("data_source", "credit", "sha256", "labels_sha256")
#: Outputs are declared before the edges are counted. A file this small has few enough for GraphML.
_GRAPHML_BYTES = 5 * 10**6


def _planned(where: str, options: Settings) -> Settings:
    try:
        return vars(plan(**options))
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


def _in_order(options: Settings) -> Settings:
    """Else the same options in another order would count as a change, and rerun their jobs."""
    return dict(sorted(options.items()))


def _paths(where: str, entry: Settings) -> list[str]:
    paths = [entry["path"]] if isinstance(entry["path"], str) else entry["path"]
    if len(paths) > 1 and not entry.get("read", {}).get("sequence"):
        raise InputError(f"{where}: give one network; several files need read.sequence")
    return list(map(located, paths))


def network_settings(name: str, entry: Settings, generated: str) -> Settings:
    """`generated` is the file that the input gets if it has none."""
    where, sections = f"networks.{name}", {key: dict(entry.get(key, {})) for key in _SECTIONS}
    paths = [generated] if "generate" in entry else _paths(where, entry)
    seeds = {section.pop("seed") for section in sections.values() if "seed" in section}
    if len(seeds) > 1:
        raise InputError(f"{where}: a run has one seed, and these sections give {sorted(seeds)}")
    seed = {"seed": seeds.pop()} if seeds else {}
    threads = {key: sections[key].pop("threads", 8) for key in ("sampling", "analysis")}
    given = [] if "generate" in entry else filter(Path.exists, map(Path, paths))
    if sum(path.stat().st_size for path in given) <= _GRAPHML_BYTES:
        sections["output"].setdefault("graphml", True)
    options = {key: value for own in sections.values() for key, value in own.items()} | seed
    planned = _planned(where, options)
    return {
        "paths": paths,
        "generate": entry.get("generate"),
        "sampling": _in_order(sections["read"] | sections["sampling"] | seed),
        "analysis": _in_order(sections["analysis"] | seed),
        "options": _in_order(options),
        "threads": threads,
        "files": planned["files"],
    } | _shards(where, entry.get("shards"), sections["sampling"], planned)


def _shards(where: str, count: int | None, sampling: Settings, planned: Settings) -> Settings:
    """Return how many jobs share the sampling, and how many the nulls and the bootstrap."""
    # Shards cannot agree among themselves on when to stop.
    samples = set(sampling) == {"steps"} and planned["kind"] == "network"
    if count and not (samples or planned["replicates"]):
        raise InputError(
            f"{where}: shards have nothing to share. They need nulls, a bootstrap, or a network "
            "whose `sampling` gives `steps` and at most a `seed`"
        )
    replicating = min(count or 0, planned["replicates"])
    return {"shards": count if samples else None, "replicate_shards": replicating}


def study_settings(name: str, study: Settings) -> Settings:
    steps, seeds = study.get("steps", []), study.get("seeds", [0])
    if isinstance(seeds, dict):
        seeds = range(first := seeds.get("first", 0), first + seeds["count"])
    sweep = {
        "steps": sorted(int(count) for count in steps if count != "exact") if steps else [None],
        "exact": "exact" in steps,
        "seeds": sorted(map(int, seeds)),
        "sampling": study.get("sampling", {}),
    }
    methods = study.get("methods", [key for key, method in METHODS.items() if method.by_default])
    if isinstance(methods, list):
        methods = {method: {"method": method} for method in methods}
    return {
        "inputs": {
            key: _study_input(f"studies.{name}.inputs.{key}", entry, sweep)
            for key, entry in study["inputs"].items()
        },
        "seeds": sweep["seeds"],
        "methods": {
            label: study.get("analysis", {}) | variant for label, variant in methods.items()
        },
        "measures": study.get("measures", []),
    }


def _study_input(where: str, entry: Settings, sweep: Settings) -> Settings:
    read, sampling = entry.get("read", {}), sweep["sampling"] | entry.get("sampling", {})
    longest = max(filter(None, sweep["steps"]), default=None)
    kind = _planned(where, read | sampling | {"steps": longest})["kind"]
    if "sha256" in entry and not isinstance(entry["path"], str):
        raise InputError(f"{where}: sha256 is the hash of one file, and `path` is a list")
    case = {"read": _in_order(read), "kind": kind, "component": entry.get("component", "all")}
    if case["component"] == "largest" and kind != "network":
        raise InputError(f"{where}: component is for networks, not for series, events or paths")
    if "generate" in entry:
        case |= {"generate": entry["generate"], "seeds": sweep["seeds"]}
    else:
        case |= {"paths": _paths(where, entry), "where": entry.get("where", {})}
        case |= {"seeds": sweep["seeds"]} if kind == "sequence" else {}
    labels = entry.get("labels")
    is_word = labels and not (Path(labels).suffix or ":" in labels or Path(labels).exists())
    if is_word and kind == "sequence" and "paths" in case:  # It is a column of the series.
        labels = f"{case['paths'][0]}:{labels}"
    return {
        "case": case,
        "sweep": sweep | {"sampling": _in_order(sampling), "kind": kind},
        "labels": labels,
        "analysis": entry.get("analysis", {}),
        "about": {key: entry[key] for key in _ABOUT if key in entry},
    }
