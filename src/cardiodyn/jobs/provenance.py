"""What a study's results were made from: settings, versions and input checksums."""

import platform
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cardiodyn import __version__
from cardiodyn.jobs.commit import commit
from cardiodyn.jobs.config_type import Config
from cardiodyn.jobs.listings import read_listing
from cardiodyn.jobs.receipts import read_entries
from cardiodyn.jobs.settings import study_names
from cardiodyn.records.download import sha256

_LIBRARIES = (
    "matplotlib",
    "numba",
    "numpy",
    "pandas",
    "pywavelets",
    "reservoirpy",
    "scikit-learn",
    "scipy",
    "snakemake",
    "wfdb",
)
# Settings that change no number: where files lie, how they are handled, and which studies run.
_INCIDENTAL = (
    "source",
    "data_dir",
    "results_dir",
    "download",
    "figures",
    "verify",
    "studies",
    "batch_hours",
)


def relevant_settings(config: Config, study: str) -> dict[str, Any]:
    """The part of the config that can bear on one study's numbers."""
    left_out = {*_INCIDENTAL, *study_names()} - {study, *read_listing(study).get("builds_on", [])}
    if config["dataset"] != "demo":
        left_out.add("simulation")
    return {key: value for key, value in config.items() if key not in left_out}


def describe(
    study: str, settings: dict[str, Any], receipts: list[str], folder: Path, names: list[str]
) -> dict[str, Any]:
    """The content of provenance.json for the results ``names`` in ``folder``."""
    for name in names:
        if name.endswith(".tsv"):
            _refuse_damaged(folder / name)
    inputs: dict[str, Any] = {}
    for path in receipts:
        for entry in read_entries(path).values():
            inputs |= entry["files"]
    libraries = [*_LIBRARIES, *read_listing(study).get("libraries", [])]
    return {
        "config": settings,
        "versions": {
            "cardiodyn": __version__,
            "commit": commit() or "unknown",
            "python": platform.python_version(),
            **{library: version(library) for library in libraries},
        },
        "inputs": dict(sorted(inputs.items())),
        "outputs": {name: sha256(folder / name) for name in names},
    }


def _refuse_damaged(table: Path) -> None:
    # Imported here: the Snakefile imports this module, and need not wait for pandas.
    from cardiodyn.storage.tables import read_table

    read_table(table)
