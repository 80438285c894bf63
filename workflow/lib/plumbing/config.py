"""Check config.yaml, and turn it into the settings of each network and each study."""

import re
from copy import deepcopy
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from cyclemod._utils.declaration import Group
from cyclemod._utils.flags import schema_of, values_from
from cyclemod.errors import InputError
from cyclemod.options import (
    DEFAULT_METHODS,
    METHODS,
    NETWORK,
    READING,
    AnalysisOptions,
    InputOptions,
    OutputOptions,
    SamplingOptions,
    kind_of_input,
)
from plumbing.own_studies import PEERS
from plumbing.sample_sheet import read_sheet

Settings = dict[str, Any]

ROOT = Path(__file__).parents[3]
#: YAML 1.1 takes such a number for text, unless it has both a point and a sign.
_WITH_EXPONENT = re.compile(r"\d+(\.\d*)?[eE][+-]?\d{1,2}")
#: A study sweeps these itself, or has no use for them.
_NOT_IN_STUDIES = ("method", "threads", "nodes", "partition", "cores", "resamples", "bootstrap")
_FOR_PEERS = {
    "tries": {"type": "integer"},
    "tempered": {"type": "boolean"},
    "python": {"type": "string"},
}


def _schema() -> Settings:
    schema: Settings = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())
    switches = schema_of(InputOptions)["properties"]
    read: Settings = {}
    for kind in (NETWORK, *switches):
        schema_of_kind = schema_of(READING[kind])
        schema_of_kind["properties"] |= switches
        is_chosen = {"required": [kind], "properties": {kind: {"const": True}}}
        read = {"if": is_chosen, "then": schema_of_kind, "else": read} if read else schema_of_kind
    variant = schema_of(AnalysisOptions, *_NOT_IN_STUDIES)
    variant["properties"] |= {"method": {"$ref": "#/$defs/method"}, **_FOR_PEERS}
    schema["$defs"] |= {
        "read": read,
        "sampling": schema_of(SamplingOptions),
        "analysis": schema_of(AnalysisOptions),
        "output": schema_of(OutputOptions),
        "study_sampling": schema_of(SamplingOptions, "steps", "seed", "threads"),
        "study_analysis": schema_of(AnalysisOptions, *_NOT_IN_STUDIES),
        "method": {"enum": [*METHODS, *PEERS]},
        "variant": variant | {"required": ["method"]},
    }
    return schema


def checked(config: Settings) -> Settings:
    """Return the config with its sample sheets read, and without what is set to null."""
    config = _without_nulls(deepcopy(config))
    _validate(config)
    for study in config.get("studies", {}).values():
        if "sheet" in study:
            study["inputs"] = read_sheet(Path(study.pop("sheet")), study.get("inputs", {}))
    _validate(config)
    return config


def _without_nulls(value: Any, where: str = "") -> Any:
    """Also refuse a name that YAML took for a number or a truth value, as its spelling is lost."""
    if not isinstance(value, dict):
        return value
    for key in value:
        if not isinstance(key, str):
            raise InputError(
                f"{where.removeprefix('.') or 'top level'}: YAML read a name as the value {key!r}; "
                "put the name in quotes"
            )
    kept = {key: item for key, item in value.items() if item is not None}
    return {key: _without_nulls(item, f"{where}.{key}") for key, item in kept.items()}


def _validate(config: Settings) -> None:
    """Name every fault at once; a misspelt key is both unknown and, often, missing.

    Where text is a fault and spells a number such as 1e3, that number takes its place.
    """
    validator = jsonschema.Draft202012Validator(_schema())
    for error in list(validator.iter_errors(config)):
        if isinstance(error.instance, str) and _WITH_EXPONENT.fullmatch(error.instance):
            *parents, last = error.absolute_path
            number, holder = float(error.instance), reduce(getitem, parents, config)
            holder[last] = int(number) if number.is_integer() else number
    faults = [
        f"{error.json_path.removeprefix('$').removeprefix('.') or 'top level'}: {error.message}"
        for error in validator.iter_errors(config)
    ]
    if faults:
        raise InputError("; ".join(faults))


def located(path: str) -> str:
    """Paths start from the working directory; the shipped example is found from anywhere."""
    shipped = ROOT / path
    in_resources = Path(path).parts[:1] == ("resources",)
    return str(shipped) if in_resources and shipped.exists() and not Path(path).exists() else path


def table_file(argument: str) -> str:
    """Return the file of FILE or FILE:COLUMN."""
    return argument if Path(argument).exists() else argument.rpartition(":")[0] or argument


def _options(where: str, group: type[Group], given: Settings) -> Settings:
    """Return the options under their names in Python."""
    try:
        named = values_from(group, given)
        group.of(**named)
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    return named


def _source(where: str, entry: Settings) -> Settings:
    """Return what says how to read an input."""
    read = entry.get("read", {})
    kind = kind_of_input(read)
    _options(f"{where}.read", InputOptions, read)
    paths = [entry["path"]] if isinstance(entry["path"], str) else entry["path"]
    if len(paths) > 1 and kind != "sequence":
        raise InputError(f"{where}: give one network; several files need read.sequence")
    read = _options(f"{where}.read", READING[kind], read)
    return {"paths": list(map(located, paths)), "kind": kind, "read": read}


def network_settings(name: str, entry: Settings) -> Settings:
    where = f"networks.{name}"
    groups = {"sampling": SamplingOptions, "analysis": AnalysisOptions, "output": OutputOptions}
    settings: Settings = {
        key: _options(f"{where}.{key}", group, entry.get(key, {})) for key, group in groups.items()
    }
    settings["source"] = _source(where, entry)
    return settings | _shards(where, entry.get("shards"), settings)


def _shards(where: str, count: int | None, settings: Settings) -> Settings:
    """Return how many jobs share the sampling, and how many the nulls and the bootstrap."""
    analysis = AnalysisOptions.of(**settings["analysis"])
    sampling, is_network = settings["sampling"], settings["source"]["kind"] == NETWORK
    # Shards cannot agree among themselves on when to stop.
    samples = "steps" in sampling and set(sampling) <= {"steps", "seed"} and is_network
    repeats = max(analysis.bootstrap or 0, analysis.null_count)
    if count and not (samples or repeats):
        raise InputError(
            f"{where}: shards have nothing to share. They need nulls, a bootstrap, or a network "
            "whose `sampling` gives `steps` and at most a `seed`"
        )
    return {"shards": count if samples else None, "replicate_shards": min(count or 0, repeats)}


def study_settings(name: str, study: Settings) -> Settings:
    where, methods = f"studies.{name}", study.get("methods", list(DEFAULT_METHODS))
    steps = study.get("steps", [])
    counts = sorted(int(count) for count in steps if count != "exact")
    longest = {"steps": counts[-1]} if counts else {}
    _options(where, SamplingOptions, study.get("sampling", {}) | longest)
    if isinstance(methods, list):
        methods = {method: {"method": method} for method in methods}
    return {
        "inputs": {
            key: _study_input(f"{where}.inputs.{key}", entry)
            for key, entry in study["inputs"].items()
        },
        "sweep": {
            "steps": counts if steps else [None],
            "exact": "exact" in steps,
            "seeds": sorted(map(int, study.get("seeds", [0]))),
            "sampling": values_from(SamplingOptions, study.get("sampling", {})),
            "timed": study.get("timed", False),
        },
        "methods": {
            label: study.get("analysis", {}) | variant for label, variant in methods.items()
        },
    }


def _study_input(where: str, entry: Settings) -> Settings:
    making = {"generate": entry["generate"]} if "generate" in entry else _source(where, entry)
    labels = entry.get("labels")
    if labels and making.get("kind") == "sequence" and not (Path(labels).suffix or ":" in labels):
        labels = labels if Path(labels).exists() else f"{making['paths'][0]}:{labels}"  # A column.
    return {
        "case": making | {"component": entry.get("component", "all")},
        "labels": labels,
        "analysis": entry.get("analysis", {}),
    }
