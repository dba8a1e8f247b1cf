"""Copy a real run to results/published/."""

import shutil
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

from cardiodyn.errors import InputError, plain_errors
from cardiodyn.jobs.config_type import Config
from cardiodyn.jobs.layout import PUBLISHED
from cardiodyn.records.download import sha256
from cardiodyn.storage.json_files import read_json

PROVENANCE = "provenance.json"


@plain_errors()
def real_provenance(config: Config, target: str) -> list[str]:
    """The inputs of `publish` and `verify`, which refuse the demo before any job starts."""
    if config["dataset"] == "demo":
        raise InputError(
            f"`{target}` is for real data, and the demo is simulated. "
            "Add `--config dataset=excerpt`."
        )
    if config["dataset"] == "own":
        raise InputError(
            f"`{target}` is for runs on PhysioNet's data, and {PUBLISHED} is kept in git. "
            "Your run is complete in results/own/."
        )
    if target == "verify":
        _name_unverified(tuple(config["studies"]))
    return [f"results/{config['dataset']}/{study}/{PROVENANCE}" for study in config["studies"]]


def published_besides(studies: Iterable[str]) -> list[str]:
    """The published studies that are not among these."""
    published = {path.parent.name for path in PUBLISHED.glob(f"[!.]*/{PROVENANCE}")}
    return sorted(published - set(studies))


@cache
def _name_unverified(studies: tuple[str, ...]) -> None:
    """Cached, as Snakemake may ask for a rule's inputs more than once."""
    if left_out := published_besides(studies):
        print(
            f"`verify` leaves out what is published but not in `studies`: {', '.join(left_out)}. "
            f"To check it, add `studies={','.join(left_out)}` to `--config`.",
            file=sys.stderr,
        )


def publish(folder: Path, destination: Path) -> list[str]:
    """Replace ``destination`` by the products in ``folder``; if that fails it stays as it was."""
    outputs = read_json(folder / PROVENANCE)["outputs"]
    for name, checksum in outputs.items():
        if sha256(folder / name) != checksum:
            raise InputError(
                f"{folder / name}: changed after it was made. Delete it and run again."
            )
    staged, previous = (destination.with_name(f".{destination.name}.{s}") for s in ("new", "old"))
    shutil.rmtree(staged, ignore_errors=True)
    try:
        for name in [*outputs, PROVENANCE]:
            (staged / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(folder / name, staged / name)
        if destination.exists():
            shutil.rmtree(previous, ignore_errors=True)
            destination.rename(previous)
        staged.rename(destination)
    except OSError as error:
        shutil.rmtree(staged, ignore_errors=True)
        raise InputError(
            f"{destination}: cannot be written ({error.strerror}). Check the folder's free space "
            "and permissions."
        ) from error
    shutil.rmtree(previous, ignore_errors=True)
    return list(outputs)
