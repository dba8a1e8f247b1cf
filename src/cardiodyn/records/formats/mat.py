"""MATLAB files as PhysioBank exports them: a matrix `val`, and its calibration in `.info`."""

import re
import struct
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.limits import MAX_WHOLE_BYTES, refuse_above
from cardiodyn.records.formats.matrix import matrix_channels
from cardiodyn.records.formats.paths import beside
from cardiodyn.records.formats.wfdb_header import NOMINAL_GAIN
from cardiodyn.records.text import open_text

_LEVEL_4_TYPES = {0: "<f8", 10: "<f4", 20: "<i4", 30: "<i2", 40: "<u2", 50: "u1"}
_LEVEL_5_TYPES = {1: "i1", 2: "u1", 3: "<i2", 4: "<u2", 5: "<i4", 7: "<f4", 9: "<f8"}
_RATE = re.compile(r"^\s*Sampling frequency:\s*(\d+(?:\.\d*)?)", re.IGNORECASE | re.MULTILINE)
_SIGNAL = re.compile(
    r"^ *\d+\t(.*)\t *(-?\d+\.?\d*(?:e[-+]?\d+)?) *\t *(-?\d+) *\t(.*)$", re.MULTILINE
)


def read_mat(path: Path, hints: Hints) -> Channels:
    load = _matrix(path)
    info = beside(path, ".info")
    if not info.is_file():
        if hints.fs_hz is None:
            raise InputError(
                f"{path}: has no {info.name} beside it to state its rate and gain. Fetch that "
                "file, or give the rate in Hz with --fs."
            )
        return matrix_channels(path, "mat", load, hints)
    refuse_above(info, info.stat().st_size, MAX_WHOLE_BYTES, "bytes")
    with open_text(info) as file:
        text = file.read()
    signals, rate = _SIGNAL.findall(text), _RATE.search(text)
    n_rows, n_samples = load().shape
    if len(signals) != n_rows:
        raise InputError(
            f"{info}: describes {len(signals)} signals, but {path.name} holds {n_rows:,}. "
            "Export the two files again."
        )

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        digital = load()[list(indices), first:last].astype(np.float64)
        digital[digital == -32768] = np.nan
        return [
            (row - int(signals[i][2])) / (float(signals[i][1]) or NOMINAL_GAIN)
            for i, row in zip(indices, digital, strict=True)
        ]

    channels = [
        Channel(name, unit.strip() if float(gain) else None) for name, gain, _, unit in signals
    ]
    return Channels(path, "mat", float(rate[1]) if rate else None, n_samples, channels, read)


def _matrix(path: Path) -> Callable[[], NDArray[Any]]:
    """A function that gives the matrix, mapped from the disk unless it is compressed."""
    with path.open("rb") as file:
        head = file.read(256).ljust(256, b"\xff")
    kind, rows, columns, imaginary, name_bytes = struct.unpack_from("<5I", head)
    if kind in _LEVEL_4_TYPES and not imaginary and head[20:24] == b"val\0":
        dtype, offset = _LEVEL_4_TYPES[kind], 20 + name_bytes
    elif (place := _level_5(head)) is not None:
        dtype, offset, rows, columns = place
    else:
        whole = _load(path)
        return lambda: whole
    held = (path.stat().st_size - offset) // np.dtype(dtype).itemsize // max(rows, 1)
    if held < columns or not rows * columns:
        raise InputError(
            f"{path}: holds {max(held, 0):,} samples of each signal, but its header calls for "
            f"{columns:,}. Fetch or copy the file again."
        )
    return lambda: np.memmap(path, dtype, "r", offset, (rows, columns), order="F")


def _level_5(head: bytes) -> tuple[str, int, int, int] | None:
    """Type, offset and shape of `val`, if it comes first, is real and is not compressed."""
    is_matrix = head[124:132] == b"\0\1IM\x0e\0\0\0" and not head[145] & 8
    rows, columns = struct.unpack_from("<2I", head, 160)
    for name in (b"\1\0\3\0val\0", b"\1\0\0\0\3\0\0\0val\0\0\0\0\0"):
        (kind,) = struct.unpack_from("<I", head, 168 + len(name))
        if is_matrix and head.startswith(name, 168) and kind in _LEVEL_5_TYPES:
            return _LEVEL_5_TYPES[kind], 176 + len(name), rows, columns
    return None


def _load(path: Path) -> NDArray[Any]:
    from scipy.io import loadmat, whosmat

    try:
        sizes = {
            name: shape[0] * shape[1]
            for name, shape, kind in whosmat(path)
            if len(shape) == 2 and max(shape) > 1 and re.fullmatch(r"double|single|u?int\d+", kind)
        }
        if "val" not in sizes and len(sizes) != 1:
            raise InputError(
                f"{path}: holds {len(sizes)} numeric matrices, and none is named val. Save the "
                "signals alone, or under that name."
            )
        name = "val" if "val" in sizes else next(iter(sizes))
        refuse_above(path, sizes[name], MAX_WHOLE_BYTES // 2, "values that must be loaded at once")
        return loadmat(path, variable_names=[name])[name]
    except InputError:
        raise
    # scipy reports a malformed file with whatever exception its parser trips over.
    except Exception:
        raise InputError(
            f"{path}: not a readable MATLAB file. Save it again with `save -v6`."
        ) from None
