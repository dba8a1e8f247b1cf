"""Stored arrays: NumPy's .npz, with a format version and a checksum on each array, never pickle."""

import zipfile
from collections.abc import Iterable
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from cardiodyn.array_types import Arrays
from cardiodyn.storage.atomic import replacing
from cardiodyn.storage.json_files import FORMAT_VERSION, check_version, damaged


def write_arrays(path: str | Path, /, **arrays: ArrayLike) -> None:
    write_array_stream(path, arrays.items())


def write_array_stream(path: str | Path, arrays: Iterable[tuple[str, ArrayLike]]) -> None:
    """Write each (name, array) as it comes, so that they need not all fit in memory."""
    with replacing(path) as temporary, zipfile.ZipFile(temporary, "w") as archive:
        for name, values in chain([("format_version", FORMAT_VERSION)], arrays):
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.lib.format.write_array(member, np.asarray(values), allow_pickle=False)


def read_arrays(path: str | Path, names: Iterable[str] | None = None) -> Arrays:
    """Read the named arrays, or all. The others are not touched on disk."""
    try:
        with Path(path).open("rb") as file, np.load(file, allow_pickle=False) as stored:
            version = stored["format_version"].item()
            wanted = [n for n in stored.files if n != "format_version"] if names is None else names
            arrays = {name: stored[name] for name in wanted} if version <= FORMAT_VERSION else {}
    except (EOFError, KeyError, OSError, ValueError, zipfile.BadZipFile) as error:
        raise damaged(path, error) from error
    check_version(path, version)
    return arrays
