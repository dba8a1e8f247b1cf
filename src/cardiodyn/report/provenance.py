"""The last part of the page: settings, versions, checksums and run times."""

import csv
import re
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from cardiodyn.jobs.publish import PROVENANCE
from cardiodyn.storage.json_files import read_json

# From the root or a home folder, or ending in a file's suffix. A record, as mitdb/208, is neither.
_PATH = re.compile(r"(?:[/~].*/|\.\.?/(?:.*/)?|/)([^/]+)|.*/([^/]+\.[A-Za-z]+)")


@dataclass(frozen=True)
class Step:
    """The timed jobs of one rule. ``peak_mb`` is ``None`` where memory was not measured."""

    study: str
    name: str
    jobs: int
    wall_s: float
    peak_mb: float | None


@dataclass(frozen=True)
class Provenance:
    """``versions`` gives, for each program, the studies that ran under each of its versions."""

    dataset: str
    data: str
    settings: str
    versions: dict[str, dict[str, list[str]]]
    inputs: dict[str, dict[str, Any]]
    outputs: dict[str, str]
    steps: list[Step]


def gather(results: Path, studies: list[str]) -> Provenance:
    documents = {study: read_json(results / study / PROVENANCE) for study in studies}
    settings: dict[str, Any] = {}
    inputs: dict[str, dict[str, Any]] = {}
    outputs: dict[str, str] = {}
    versions: dict[str, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    for study, document in documents.items():
        settings |= document["config"]
        inputs |= document["inputs"]
        outputs |= {f"{study}/{name}": sha for name, sha in document["outputs"].items()}
        for program, version in document["versions"].items():
            versions[program][version].append(study)
    shown = _without_folders({"studies": studies} | settings)
    return Provenance(
        settings["dataset"],
        documents[studies[0]]["data"],
        yaml.safe_dump(shown, sort_keys=False, default_flow_style=None, allow_unicode=True),
        versions,
        dict(sorted(inputs.items())),
        outputs,
        [step for study in studies for step in _steps(results / "benchmarks" / study)],
    )


def _without_folders(value: Any) -> Any:
    """Settings with each path, such as that of a user's cohort table, cut to its last name."""
    if isinstance(value, dict):
        return {key: _without_folders(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_without_folders(item) for item in value]
    if isinstance(value, str) and (path := _PATH.fullmatch(value)):
        return path[1] or path[2]
    return value


def _steps(folder: Path) -> list[Step]:
    """From Snakemake's benchmark files, which are <step>.tsv or lie anywhere under <step>/."""
    jobs = defaultdict(list)
    for path in sorted(folder.rglob("*.tsv")):
        with path.open(encoding="utf-8", errors="replace") as file:
            job = next(csv.DictReader(file, delimiter="\t"), {})
        if (wall_s := _measured(job.get("s"))) is not None:
            step = path.relative_to(folder).parts[0].removesuffix(".tsv")
            jobs[step].append((wall_s, _measured(job.get("max_rss"))))
    return [
        Step(
            folder.name,
            step,
            len(measured),
            sum(wall_s for wall_s, _ in measured),
            max((peak_mb for _, peak_mb in measured if peak_mb), default=None),
        )
        for step, measured in jobs.items()
    ]


def _measured(cell: str | None) -> float | None:
    """Snakemake writes NA or - for what it could not measure."""
    try:
        return float(cell or "")
    except ValueError:
        return None
