"""The files that make up the config, and the studies that it selects."""

import os
from copy import deepcopy
from pathlib import Path
from typing import Any

import yaml

from cardiodyn.errors import InputError, plain_errors, suggest
from cardiodyn.jobs.config_type import Config
from cardiodyn.jobs.layout import PUBLISHED, REDRAWN, ROOT, WORKFLOW

_OF_THE_COHORT = ("dde", "compare")
_REAL_ONLY = "ptbxl"


def read_yaml(path: Path) -> Any:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_text(encoding="utf-8"), loader)


def merged(given: dict[str, Any], *files: Path) -> dict[str, Any]:
    """config.yaml, overridden by each of the files in turn, and last by the ``given`` settings."""
    config: dict[str, Any] = {}
    for layer in [*map(read_yaml, [ROOT / "config.yaml", *files]), deepcopy(given)]:
        _override(config, layer)
    return config


def _override(section: dict[str, Any], changes: dict[str, Any]) -> None:
    for key, value in changes.items():
        if isinstance(value, dict) and isinstance(section.get(key), dict):
            _override(section[key], value)
        else:
            section[key] = value


def results_folder(config: Config) -> str:
    """Where the run's results go, as the rules' paths begin."""
    usual = f"results/{config['dataset']}"
    folder = Path(config["results_dir"] or usual).expanduser()
    ours = folder.resolve()
    if ours == Path(usual).resolve():
        return usual
    remedy = "Name a folder of its own, such as results/variant."
    if {"{", "}"} & set(str(folder)):
        raise InputError(f"config: results_dir has braces, which mean a wildcard. {remedy}")
    if folder.exists() and not folder.is_dir():
        raise InputError(f"config: results_dir is {folder}, which is a file. {remedy}")
    others = [Path("results", path.stem) for path in WORKFLOW.glob("datasets/*.yaml")]
    for taken in [PUBLISHED, REDRAWN, Path(config["data_dir"]), *others]:
        if ours.is_relative_to(taken.resolve()) or taken.resolve().is_relative_to(ours):
            raise InputError(f"config: results_dir is {folder}, which overlaps {taken}. {remedy}")
    return os.path.normpath(folder)


@plain_errors()
def style_file(config: Config) -> list[str]:
    """The user's style for figures, if there is one, as a rule's input."""
    if config["figures"]["style"] is None:
        return []
    path = Path(config["figures"]["style"]).expanduser()
    if not path.is_file():
        raise InputError(
            f"{path}: no such file. Give `figures.style` the path of a Matplotlib style file, with "
            "lines such as `font.size: 9`."
        )
    return [str(path)]


def study_names() -> list[str]:
    """Every study that has rules, in the order of its number in workflow/report/."""
    order = {path.stem: read_yaml(path)["order"] for path in WORKFLOW.glob("report/*.yaml")}
    return sorted(order, key=order.__getitem__)


def studies_for(config: Config) -> list[str]:
    """The studies that a run offers. On a user's cohort, those are the ones that read it."""
    if config["dataset"] == "demo":
        if _REAL_ONLY in config["studies"]:
            raise InputError(
                f"config: the {_REAL_ONLY} study fetches 536 MB of real ECG, and has no demo. "
                "Add `--config dataset=excerpt`."
            )
        return [study for study in study_names() if study != _REAL_ONLY]
    if config["dataset"] != "own":
        return study_names()
    if others := [study for study in config["studies"] if study not in _OF_THE_COHORT]:
        raise InputError(
            f"config: the {others[0]} study has its own records, and does not read `cohort`. "
            f"On your cohort, `studies` can hold {' and '.join(_OF_THE_COHORT)}."
        )
    return [study for study in study_names() if study in _OF_THE_COHORT]


def dataset_file(name: str) -> Path:
    """The file of settings that the chosen data set changes."""
    files = {path.stem: path for path in WORKFLOW.glob("datasets/*.yaml")}
    if name not in files:
        raise InputError(f"config: there is no data set '{name}'. {suggest(name, files)}")
    return files[name]


def size_files(n_people: float) -> list[Path]:
    """The files of settings that suit an own cohort of this size. Each overrides the one before."""
    files = {int(path.stem): path for path in WORKFLOW.glob("datasets/own-sizes/*.yaml")}
    return [files[size] for size in sorted(files) if size <= n_people]
