"""The variables in a MATLAB file of any version, with structs and cells laid flat.

SciPy reads the versions up to 7, and h5py version 7.3.
"""

import math
import re
import struct
import warnings
import zlib
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.matrix import Matrix, as_matrix

_NUMERIC = re.compile(r"double|single|u?int\d+")
_HDF5_START, _HDF5_MAGIC = 512, b"\x89HDF"
_HEADER_BYTES = 128
_COMPRESSED = 15
_PIECE_BYTES = 1 << 14
_MAX_DEPTH = 6


@dataclass(frozen=True)
class Variable:
    """``name`` is as MATLAB would write it, such as ``rec.ecg`` or ``trials{2}``.

    ``load`` gives the whole of it: numbers, or the rows of a text. ``matrix`` gives the numbers a
    piece at a time, where the file allows that.
    """

    name: str
    shape: tuple[int, ...]
    is_text: bool
    load: Callable[[], NDArray[Any]]
    matrix: Callable[[], Matrix]

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def length(self) -> int:
        return max(self.shape, default=1)

    @property
    def parent(self) -> str:
        return self.name.rpartition(".")[0]

    @property
    def field(self) -> str:
        return self.name.rpartition(".")[2]


def read_variables(path: Path, roots: Collection[str] = ()) -> dict[str, Variable]:
    """The numbers and texts by name. With ``roots``, other structs and cells stay unopened."""
    with path.open("rb") as file:
        file.seek(_HDF5_START)
        is_hdf5 = file.read(4) == _HDF5_MAGIC
    with _plain_failure(path):
        found = _from_hdf5(path) if is_hdf5 else _from_scipy(path, roots)
        return {variable.name: variable for variable in found if variable.size}


@contextmanager
def _plain_failure(path: Path) -> Iterator[None]:
    try:
        # SciPy warns of the objects that it cannot decode.
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    # The libraries report a malformed file with whatever exception their parsers trip over.
    except Exception:
        raise InputError(
            f"{path}: not a readable MATLAB file. Save it again, with plain arrays in place of "
            "any tables or objects."
        ) from None


def _refuse_loading(path: Path, n_values: int) -> None:
    limit = limits.MAX_UNPACKED_BYTES // 8
    limits.refuse_above(path, n_values, limit, "values that must be loaded at once")


def _from_scipy(path: Path, roots: Collection[str]) -> Iterator[Variable]:
    from scipy.io import loadmat, whosmat

    def load(index: int, name: str, shape: tuple[int, ...]) -> NDArray[Any]:
        _refuse_loading(path, math.prod(shape))
        with _plain_failure(path), path.open("rb") as file:
            _check_unpacked_size(path, file, index)
            file.seek(0)
            return loadmat(file, variable_names=[name])[name]

    with path.open("rb") as file:
        listed = whosmat(file)
    for index, (name, shape, kind) in enumerate(listed):
        loaded = cache(partial(load, index, name, shape))
        if name.startswith("__"):
            continue
        if kind == "char" or _NUMERIC.fullmatch(kind):
            yield Variable(name, shape, kind == "char", loaded, partial(as_matrix, path, loaded))
        elif kind in ("struct", "cell") and (not roots or name in roots):
            yield from _flattened(path, name, loaded())


def _check_unpacked_size(path: Path, file: BinaryIO, index: int) -> None:
    """Unpack a variable without keeping it, as a struct states the size of nothing inside it."""
    order = {b"IM": "<", b"MI": ">"}.get(file.read(_HEADER_BYTES)[-2:])
    if order is None:  # Version 4 has neither structs nor compression.
        return
    kind, n_bytes = struct.unpack(f"{order}2I", file.read(8))
    for _ in range(index):
        file.seek(n_bytes, 1)
        kind, n_bytes = struct.unpack(f"{order}2I", file.read(8))
    what = "bytes or more in one variable, when unpacked"
    limit = limits.MAX_UNPACKED_BYTES
    if kind != _COMPRESSED:
        limits.refuse_above(path, n_bytes, limit, what)
        return
    unpacker = zlib.decompressobj()
    n_unpacked = 0
    while not unpacker.eof and (packed := file.read(_PIECE_BYTES)):
        n_unpacked += len(unpacker.decompress(packed))
        limits.refuse_above(path, n_unpacked, limit, what)


def _flattened(path: Path, name: str, array: Any) -> Iterator[Variable]:
    if not isinstance(array, np.ndarray):
        return
    if array.dtype.names:
        for number, item in enumerate(array.ravel("F")[: limits.MAX_CHANNELS], 1):
            parent = name if array.size == 1 else f"{name}({number})"
            for field in array.dtype.names:
                yield from _flattened(path, f"{parent}.{field}", item[field])
    elif array.dtype.kind == "O":
        for number, item in enumerate(array.ravel("F")[: limits.MAX_CHANNELS], 1):
            yield from _flattened(path, f"{name}{{{number}}}", item)
    elif array.dtype.kind in "iufU":
        matrix = partial(as_matrix, path, array.view)
        yield Variable(name, array.shape, array.dtype.kind == "U", array.view, matrix)


def _from_hdf5(path: Path) -> list[Variable]:
    import h5py

    def walk(name: str, node: Any, depth: int) -> Iterator[Variable]:
        if depth > _MAX_DEPTH:
            return
        if isinstance(node, h5py.Group):
            for key in node:
                # Names with # are MATLAB's own stores. A link could lead to another file.
                if key[0] != "#" and isinstance(node.get(key, getlink=True), h5py.HardLink):
                    yield from walk(f"{name}.{key}".lstrip("."), node[key], depth + 1)
            return
        kind = np.bytes_(node.attrs.get("MATLAB_class", b"double")).decode()
        if node.is_virtual or node.external or "MATLAB_empty" in node.attrs:
            return
        if h5py.check_ref_dtype(node.dtype) and node.size <= limits.MAX_CHANNELS:
            parent, _, field = name.rpartition(".")
            for number, reference in enumerate(node[()].ravel(), 1):
                item = f"{name}{{{number}}}" if kind == "cell" else f"{parent}({number}).{field}"
                yield from walk(item, node.file[reference], depth + 1)
        elif node.dtype.kind in "iuf" and (kind == "char" or _NUMERIC.fullmatch(kind)):
            yield _hdf5_variable(path, name, node, kind == "char")

    with h5py.File(path, "r") as file:
        return list(walk("", file, 0))


def _hdf5_variable(path: Path, name: str, node: Any, is_text: bool) -> Variable:
    import h5py

    place, shape = node.name, node.shape
    chunk_bytes = math.prod(node.chunks or ()) * node.dtype.itemsize

    def part(where: Any) -> NDArray[Any]:
        # A chunk is unpacked whole, however little of it is wanted.
        what = "bytes in one compressed piece"
        limits.refuse_above(path, chunk_bytes, limits.MAX_WHOLE_BYTES, what)
        with _plain_failure(path), h5py.File(path, "r") as file:
            return file[place][where]

    def load() -> NDArray[Any]:
        _refuse_loading(path, math.prod(shape))
        # HDF5 has the axes in the order opposite to MATLAB's.
        values = np.atleast_2d(part(())).T
        return np.array(["".join(map(chr, row)) for row in values]) if is_text else values

    def matrix() -> Matrix:
        if len(shape) != 2:
            return as_matrix(path, cache(load))
        if shape[0] > shape[1]:
            return Matrix(shape[1], shape[0], lambda first, last: part(np.s_[first:last]).T)
        return Matrix(shape[0], shape[1], lambda first, last: part(np.s_[:, first:last]))

    return Variable(name, shape[::-1], is_text, load, matrix)
