"""Copy a real run to results/published/."""

import shutil
import sys
from collections.abc import Iterable
from contextlib import ExitStack
from functools import cache
from pathlib import Path

from cardiodyn.errors import InputError, plain_errors
from cardiodyn.jobs.config_type import Config
from cardiodyn.jobs.job import log
from cardiodyn.jobs.layout import PUBLISHED
from cardiodyn.jobs.settings import results_folder
from cardiodyn.records.download import sha256
from cardiodyn.storage.atomic import replacing
from cardiodyn.storage.json_files import read_json

PROVENANCE = "provenance.json"


@plain_errors()
def real_provenance(config: Config, target: str) -> list[str]:
    """The inputs of `publish` and `verify`, which refuse the demo before any job starts."""
    results = results_folder(config)
    if config["dataset"] == "demo":
        raise InputError(
            f"`{target}` is for real data, and the demo is simulated. "
            "Add `--config dataset=excerpt`."
        )
    if config["dataset"] == "own":
        raise InputError(
            f"`{target}` is for runs on PhysioNet's data, and {PUBLISHED} is kept in git. "
            f"Your run is complete in {results}/."
        )
    if target == "publish" and results != f"results/{config['dataset']}":
        raise InputError(
            f"`publish` takes a data set's own run, and {results} holds a variant. "
            "Leave `results_dir` out."
        )
    if target == "verify":
        _name_unverified(tuple(config["studies"]))
    return [f"{results}/{study}/{PROVENANCE}" for study in config["studies"]]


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


def page_to_publish(studies: Iterable[str], page: str) -> list[str]:
    """The run's report, unless it would replace a published one that covers more studies."""
    covers_more = (PUBLISHED / Path(page).name).exists() and published_besides(studies)
    return [] if covers_more else [page]


def publish(folder: Path, destination: Path) -> list[str]:
    """Copy the products in ``folder`` to ``destination``, and give their names.

    Only files that the earlier provenance.json lists are replaced, and they are removed only if
    they are outdated and unedited. If a copy fails, nothing changes.
    """
    outputs = read_json(folder / PROVENANCE)["outputs"]
    earlier = {}
    if (destination / PROVENANCE).exists():
        earlier = read_json(destination / PROVENANCE)["outputs"]
    for name, checksum in outputs.items():
        if sha256(folder / name) != checksum:
            raise InputError(
                f"{folder / name}: changed after it was made. Delete it and run again."
            )
        place = destination / name
        if name not in earlier and place.exists() and sha256(place) != checksum:
            raise InputError(
                f"{place}: was not made by `publish`, which would replace it. "
                "Move it and run again."
            )
    # The copies take their places in reverse, so the earlier list stands until all else is done.
    with ExitStack() as copies:
        for name in [PROVENANCE, *outputs]:
            shutil.copyfile(folder / name, copies.enter_context(replacing(destination / name)))
        for name in earlier.keys() - outputs.keys():
            _remove_if_unedited(destination / name, earlier[name])
    return list(outputs)


def _remove_if_unedited(path: Path, checksum: str) -> None:
    if not path.exists():
        return
    if sha256(path) == checksum:
        path.unlink()
    else:
        log.warning("Warning: %s is no longer a result. It was edited, so it stays.", path)
