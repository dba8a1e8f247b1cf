"""MATLAB files: PhysioBank's `val` with its calibration in `.info`, or anyone's."""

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
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.limits import MAX_WHOLE_BYTES, refuse_above
from cardiodyn.records.formats.matlab import ecgkit, labchart
from cardiodyn.records.formats.matlab.variables import read_variables
from cardiodyn.records.formats.matlab.workspace import read_workspace
from cardiodyn.records.formats.matrix import as_matrix, read_matrix
from cardiodyn.records.formats.paths import beside
from cardiodyn.records.formats.wfdb.header import NOMINAL_GAIN
from cardiodyn.records.text import read_text

_LEVEL_4_TYPES = {0: "<f8", 10: "<f4", 20: "<i4", 30: "<i2", 40: "<u2", 50: "u1"}
_LEVEL_5_TYPES = {1: "i1", 2: "u1", 3: "<i2", 4: "<u2", 5: "<i4", 7: "<f4", 9: "<f8"}
_COMPLEX_FLAG = 8
_RATE = re.compile(
    r"^\s*Sampling frequency:\s*(\d+(?:\.\d*)?(?:e[-+]?\d+)?)", re.IGNORECASE | re.MULTILINE
)
_SIGNAL = re.compile(
    r"^ *\d+\t(.*)\t *(-?\d+\.?\d*(?:e[-+]?\d+)?) *\t *(-?\d+) *\t(.*)$", re.MULTILINE
)

Loader = Callable[[], NDArray[Any]]


def read_mat(path: Path, hints: Hints) -> Channels | FileBeats:
    mapped = _mapped_val(path)
    info = beside(path, ".info")
    if info.is_file():
        return _calibrated(path, info, mapped or _loaded_val(path))
    if mapped and hints.fs_hz and not hints.variable:
        return read_matrix(path, "mat", as_matrix(path, mapped), hints)

    names = hints.variable.split(",") if hints.variable else []
    # Only a full name such as rec.ecg tells which struct to open.
    roots = [found[1] for name in names if (found := re.match(r" *(\w+)[.({]", name))]
    variables = read_variables(path, roots if len(roots) == len(names) else ())
    if variables.keys() >= labchart.NEEDED and not hints.variable:
        return labchart.read_labchart_mat(path, variables)
    if variables.keys() >= ecgkit.NEEDED and not hints.variable:
        return ecgkit.read_ecgkit(path, variables)
    if list(variables) == ["val"] and hints.fs_hz is None and hints.unit is None:
        raise InputError(
            f"{path}: has no {info.name} beside it to state its rate and gain. Fetch that "
            "file, or give the rate in Hz with --fs."
        )
    return read_workspace(path, variables, hints)


def _calibrated(path: Path, info: Path, load: Loader) -> Channels:
    refuse_above(info, info.stat().st_size, MAX_WHOLE_BYTES, "bytes")
    text = read_text(info)
    signals = _SIGNAL.findall(text)
    n_rows, n_samples = load().shape
    if len(signals) != n_rows:
        raise InputError(
            f"{info}: describes {len(signals)} signals, but {path.name} holds {n_rows:,}. "
            "Export the two files again."
        )
    gains = [float(gain) or NOMINAL_GAIN for _, gain, _, _ in signals]
    baselines = [int(baseline) for _, _, baseline, _ in signals]

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        digital = load()[list(indices), first:last].astype(np.float64)
        digital[digital == -32768] = np.nan
        return [(row - baselines[i]) / gains[i] for i, row in zip(indices, digital, strict=True)]

    channels = [
        Channel(name, unit.strip() if float(gain) else None) for name, gain, _, unit in signals
    ]
    rate = _RATE.search(text)
    return Channels(path, "mat", float(rate[1]) if rate else None, n_samples, channels, read)


def _loaded_val(path: Path) -> Loader:
    """The matrix `val`, or else the only one."""
    matrices = {
        name: variable
        for name, variable in read_variables(path).items()
        if not variable.is_text and len(variable.shape) == 2 and variable.size > 1
    }
    if "val" not in matrices and len(matrices) != 1:
        raise InputError(
            f"{path}: holds {len(matrices)} numeric matrices, and none is named val, as the .info "
            "file beside it calls for. Export the two files again."
        )
    whole = matrices.get("val", next(iter(matrices.values()))).load()
    return lambda: whole


def _mapped_val(path: Path) -> Loader | None:
    """A function that maps `val` from the disk, if it comes first and is not compressed."""
    with path.open("rb") as file:
        head = file.read(256).ljust(256, b"\xff")
    kind, rows, columns, imaginary, name_bytes = struct.unpack_from("<5I", head)
    if kind in _LEVEL_4_TYPES and not imaginary and head[20:24] == b"val\0":
        dtype = _LEVEL_4_TYPES[kind]
        offset = 20 + name_bytes
    elif (place := _level_5(head)) is not None:
        dtype, offset, rows, columns = place
    else:
        return None
    held = (path.stat().st_size - offset) // np.dtype(dtype).itemsize // max(rows, 1)
    if held < columns or rows == 0 or columns == 0:
        raise InputError(
            f"{path}: holds {max(held, 0):,} samples of each signal, but its header calls for "
            f"{columns:,}. Fetch or copy the file again."
        )
    return lambda: np.memmap(path, dtype, "r", offset, (rows, columns), order="F")


def _level_5(head: bytes) -> tuple[str, int, int, int] | None:
    """Type, offset and shape of `val`, if it comes first, is real and is not compressed."""
    is_matrix = head[124:132] == b"\0\1IM\x0e\0\0\0"
    if not is_matrix or head[145] & _COMPLEX_FLAG:
        return None
    rows, columns = struct.unpack_from("<2I", head, 160)
    # The name is stored in a short form or a long one.
    for name in (b"\1\0\3\0val\0", b"\1\0\0\0\3\0\0\0val\0\0\0\0\0"):
        (kind,) = struct.unpack_from("<I", head, 168 + len(name))
        if head.startswith(name, 168) and kind in _LEVEL_5_TYPES:
            return _LEVEL_5_TYPES[kind], 176 + len(name), rows, columns
    return None
