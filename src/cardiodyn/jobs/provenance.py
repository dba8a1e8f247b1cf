"""What a study's results were made from: settings, versions and input checksums."""

import platform
from importlib.metadata import version
from pathlib import Path
from typing import Any

from cardiodyn import __version__
from cardiodyn.jobs.listings import read_listing
from cardiodyn.records.download import sha256
from cardiodyn.storage.json_files import read_json

_LIBRARIES = (
    "matplotlib",
    "numba",
    "numpy",
    "pandas",
    "pywavelets",
    "reservoirpy",
    "scikit-learn",
    "scipy",
    "sleepecg",
    "snakemake",
    "wfdb",
)
# Where files lie, how they are fetched, drawn or checked, and which studies run change no number.
_INCIDENTAL = ("source", "data_dir", "download", "figures", "verify", "studies")


def relevant_settings(config: dict[str, Any], study: str, studies: list[str]) -> dict[str, Any]:
    """The part of the config that can bear on one study's numbers."""
    left_out = {*_INCIDENTAL, *studies} - {study, *read_listing(study).get("builds_on", [])}
    if config["dataset"] != "demo":
        left_out.add("simulation")
    return {key: value for key, value in config.items() if key not in left_out}


def describe(
    settings: dict[str, Any], receipts: list[str], folder: Path, names: list[str]
) -> dict[str, Any]:
    """The content of provenance.json for the products ``names`` in ``folder``."""
    for name in names:
        if name.endswith(".tsv"):
            _refuse_damaged(folder / name)
    inputs = {name: file for path in receipts for name, file in read_json(path)["files"].items()}
    return {
        "config": settings,
        "versions": {
            "cardiodyn": __version__,
            "python": platform.python_version(),
            **{library: version(library) for library in _LIBRARIES},
            **({"torch": version("torch")} if "autoencoder" in settings else {}),
        },
        "inputs": dict(sorted(inputs.items())),
        "outputs": {name: sha256(folder / name) for name in names},
    }


def _refuse_damaged(table: Path) -> None:
    # Imported here: the Snakefile imports this module, and need not wait for pandas.
    from cardiodyn.storage.tables import read_table

    read_table(table)
