"""The files that make up the config, and the studies that it selects."""

from pathlib import Path
from typing import Any

import yaml

from cardiodyn.errors import InputError, suggest
from cardiodyn.jobs.config_type import Config
from cardiodyn.jobs.layout import WORKFLOW

_OF_THE_COHORT = ("dde", "compare")
_REAL_ONLY = "ptbxl"


def read_yaml(path: Path) -> Any:
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    return yaml.load(path.read_text(encoding="utf-8"), loader)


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
