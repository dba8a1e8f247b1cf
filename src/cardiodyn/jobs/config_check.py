"""Hold the config to the types and limits of ``Config``, before any job starts.

Only the Snakefile imports this, so no job waits for pydantic.
"""

import math
from collections.abc import Iterator, Sequence
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, Union, cast, get_args, get_origin

from pydantic import TypeAdapter, ValidationError
from typing_extensions import get_type_hints, is_typeddict

from cardiodyn.errors import InputError, suggest
from cardiodyn.jobs.config_type import Config
from cardiodyn.jobs.settings import study_names

# As YAML reads them in a file.
_BOOLEANS = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_NULLS = ("null", "None", "~")
# In place of pydantic's words for these faults.
_DEMANDS = {
    "bool_type": "be true or false",
    "dict_type": "be a section of settings",
    "float_type": "be a number",
    "int_type": "be a whole number",
    "list_type": "be a list",
    "predicate_failed": "hold nothing twice",
    "string_type": "be text",
}

_ADAPTER = TypeAdapter(Config)
# The keys and positions that lead to a value.
_Path = Sequence[str | int]


def validated(config: dict[str, Any]) -> Config:
    """The config with its values in their proper types, or an error that lists every fault."""
    config = _typed(config, Config)
    try:
        # pydantic's own copy is not used: it would turn 250 into 250.0, and reorder the keys.
        _ADAPTER.validate_python(config, strict=True, extra="forbid")
    except ValidationError as error:
        faults = _explain(error, config)
    else:
        studies = study_names()
        faults = [
            f"studies holds {study!r}; it must be one of {', '.join(studies)}."
            for study in config["studies"]
            if study not in studies
        ]
        faults += _unknown_families(config["compare"]["families"])
    if faults:
        raise InputError("\n".join(f"config: {fault}" for fault in faults))
    return cast(Config, config)


def _unknown_families(names: list[str] | None) -> list[str]:
    if names is None:
        return []
    # Imported here, as the families' kernels take a second to load.
    from cardiodyn.features.registry import family_names

    return [
        f"compare.families holds {name!r}; it must be one of {', '.join(family_names())}."
        for name in names
        if name not in family_names()
    ]


def setting_names(section: Any = Config, prefix: str = "") -> Iterator[str]:
    """The dotted name of every section and setting."""
    for name, kind in _keys_of(section).items():
        yield prefix + name
        yield from setting_names(kind, f"{prefix}{name}.")


@cache
def _keys_of(kind: Any) -> dict[str, Any]:
    """The type of each key of a section, without its limits. Other types have no keys."""
    return get_type_hints(kind) if is_typeddict(kind) else {}


def _typed(value: Any, kind: Any) -> Any:
    """Snakemake leaves the values inside ``--config dde='{...}'`` as text; restore their types."""
    kinds = get_args(kind) if get_origin(kind) in (Union, UnionType) else (kind,)
    if isinstance(value, dict):
        return {key: _typed(item, _keys_of(kind).get(key)) for key, item in value.items()}
    if NoneType in kinds and value in _NULLS:
        return None
    item_kind = next((get_args(one)[0] for one in kinds if get_origin(one) is list), None)
    words = [word for one in kinds if get_origin(one) is Literal for word in get_args(one)]
    if item_kind and isinstance(value, str) and str not in kinds and value not in words:
        is_count = int in kinds and not isinstance(_number(value), str)
        value = value if is_count else [item.strip() for item in value.split(",")]
    if item_kind and isinstance(value, list):
        return [_typed(item, item_kind) for item in value]
    if bool in kinds and isinstance(value, str):
        return _BOOLEANS.get(value.lower(), value)
    if (int in kinds or float in kinds) and isinstance(value, str | float):
        return _number(value)
    return value


def _number(value: str | float) -> str | float:
    """A whole number is an int however it is written. All but a finite number is left as text."""
    try:
        number = float(value)
    except ValueError:
        return value
    if not math.isfinite(number):
        return str(value)
    return int(number) if number.is_integer() else number


def _explain(error: ValidationError, config: dict[str, Any]) -> list[str]:
    """A sentence for each faulty setting."""
    faults = []
    # A setting with a choice of types gets a demand from each.
    demands: dict[str, list[str]] = {}
    for detail in error.errors():
        path = detail["loc"]
        if detail["type"] in ("extra_forbidden", "invalid_key"):
            faults.append(_unknown(path))
        elif detail["type"] == "missing":
            faults.append(f"{_dotted(path)} is missing. config.yaml explains each setting.")
        else:
            demand = _DEMANDS.get(detail["type"]) or detail["msg"].partition(" should ")[2]
            demand = demand.partition(" after validation")[0]
            demands.setdefault(_setting_at(path, config), []).append(demand)
    return faults + [
        f"{setting}; it must {', or '.join(choices)}. config.yaml explains each setting."
        for setting, choices in demands.items()
    ]


def _unknown(path: _Path) -> str:
    section: Any = Config
    for step in path[:-1]:
        section = get_args(section)[0] if isinstance(step, int) else _keys_of(section)[step]
    # The right name in the wrong section is a likelier slip than a wrong name.
    misplaced = [name for name in setting_names() if name.split(".")[-1] == path[-1]]
    nearby = [_dotted((*path[:-1], key)) for key in _keys_of(section)]
    return f"unknown setting '{_dotted(path)}'. {suggest(_dotted(path), misplaced or nearby)}"


def _setting_at(path: _Path, config: dict[str, Any]) -> str:
    """A setting's name and value. pydantic's path may also name the type that it tried."""
    value: Any = config
    steps = []
    for step in path:
        if isinstance(step, int) or (isinstance(value, dict) and step in value):
            value = value[step]
            steps.append(step)
    return f"{_dotted(steps)} is {value!r}"


def _dotted(path: _Path) -> str:
    return ".".join(map(str, path))
