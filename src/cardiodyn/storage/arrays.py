"""Stored arrays: NumPy's .npz, with a format version and a checksum on each array, never pickle."""

import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import chain
from pathlib import Path

import numpy as np
from numpy.lib.npyio import NpzFile
from numpy.typing import ArrayLike

from cardiodyn.array_types import Arrays
from cardiodyn.errors import InputError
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
    with _opened(path) as stored:
        return {name: stored[name] for name in (_names(stored) if names is None else names)}


def array_names(path: str | Path) -> list[str]:
    with _opened(path) as stored:
        return _names(stored)


def _names(stored: NpzFile) -> list[str]:
    return [name for name in stored.files if name != "format_version"]


@contextmanager
def _opened(path: str | Path) -> Iterator[NpzFile]:
    try:
        with Path(path).open("rb") as file, np.load(file, allow_pickle=False) as stored:
            check_version(path, stored["format_version"].item())
            yield stored
    except InputError:
        raise
    except (EOFError, KeyError, OSError, ValueError, zipfile.BadZipFile) as error:
        raise damaged(path, error) from error
