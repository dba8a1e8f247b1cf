"""NumPy's .npy files."""

from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channels
from cardiodyn.records.formats.file_beats import FileBeats
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.matrix import as_matrix, read_matrix


def read_npy(path: Path, hints: Hints) -> Channels | FileBeats:
    def load() -> NDArray[Any]:
        try:
            return np.lib.format.open_memmap(path, "r")
        except OSError:
            raise
        # NumPy reports a malformed header with whatever exception its parser trips over.
        except Exception:
            raise InputError(
                f"{path}: is cut short, or not a .npy file of plain numbers. Save it again with "
                "numpy.save."
            ) from None

    return read_matrix(path, "npy", as_matrix(path, load), hints)
