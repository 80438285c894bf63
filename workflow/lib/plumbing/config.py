"""Check config.yaml against its schema, and find the files that it names."""

import re
from copy import deepcopy
from functools import reduce
from operator import getitem
from pathlib import Path
from typing import Any

import jsonschema
import yaml

from common.settings import Settings
from cyclemod import METHODS, InputError, option_schema
from plumbing.catalogue import GENERATORS, MEASURES, PEERS
from plumbing.sample_sheet import read_sheet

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


def _without(schema: Settings, *keys: str) -> Settings:
    return schema | {"properties": {k: v for k, v in schema["properties"].items() if k not in keys}}


def _schema() -> Settings:
    schema: Settings = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())
    sampling, analysis = option_schema("sampling"), option_schema("analysis")
    variant: Settings = _without(analysis, *_NOT_IN_STUDIES) | {"required": ["method"]}
    variant["properties"] |= {"method": {"$ref": "#/$defs/method"}, **_FOR_PEERS}
    schema["$defs"] |= {
        "read": option_schema("read"),
        "sampling": sampling,
        "analysis": analysis,
        "output": option_schema("output"),
        "study_sampling": _without(sampling, "steps", "seed", "threads"),
        "study_analysis": _without(analysis, *_NOT_IN_STUDIES),
        "method": {"enum": [*METHODS, *PEERS]},
        "variant": variant,
        "generator": {"enum": list(GENERATORS)},
        "measure": {"enum": list(MEASURES)},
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
