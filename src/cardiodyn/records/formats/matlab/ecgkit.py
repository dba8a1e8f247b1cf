"""ecg-kit's layout: a matrix `signal`, and a struct `header` that describes its columns."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.matlab.variables import Variable

NEEDED = {"signal", "header.freq", "header.desc"}


def read_ecgkit(path: Path, variables: dict[str, Variable]) -> Channels:
    matrix = variables["signal"].matrix()

    def for_each_column(field: str, default: str | int) -> list[Any]:
        variable = variables.get(f"header.{field}")
        values = [default] if variable is None else variable.load().ravel().tolist()
        fits = len(values) in (1, matrix.n_columns)
        if not fits or isinstance(values[0], str) != isinstance(default, str):
            raise InputError(
                f"{path}: header.{field} does not fit the {matrix.n_columns} columns of `signal`. "
                "Correct it, or read the samples alone with --variable signal."
            )
        return values * matrix.n_columns if len(values) == 1 else values

    gains, zeros = for_each_column("gain", 1), for_each_column("adczero", 0)
    described = zip(for_each_column("desc", ""), for_each_column("units", ""), gains, strict=True)
    channels = [Channel(name, unit.strip() if gain else None) for name, unit, gain in described]

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        digital = matrix.piece(first, last).astype(np.float64)
        return [(digital[i] - zeros[i]) / (gains[i] or 1) for i in indices]

    return Channels(path, "mat", for_each_column("freq", 0)[0], matrix.n_samples, channels, read)
