"""ISHNE Holter files: a header of fixed fields, then the leads' 16-bit samples in turn.

The fields that describe the patient are never unpacked.
"""

import struct
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats.channels import Channel, Channels

_HEADER_BYTES = 522
_MAX_LEADS = 12
# By their codes. The first two are an unknown lead and any bipolar one.
_LEADS = ["", "", "X", "Y", "Z", "I", "II", "III", "aVR", "aVL", "aVF"]
_LEADS += ["V1", "V2", "V3", "V4", "V5", "V6", "ES", "AS", "AI"]
_LEAD_FAULT = -32768


def read_ishne(path: Path) -> Channels:
    with path.open("rb") as file:
        header = file.read(_HEADER_BYTES).ljust(_HEADER_BYTES, b"\0")
    (n_stated,) = struct.unpack_from("<I", header, 14)
    (offset,) = struct.unpack_from("<I", header, 22)
    (n_leads,) = struct.unpack_from("<h", header, 156)
    codes = struct.unpack_from("<12h", header, 158)
    resolutions_nv = struct.unpack_from("<12h", header, 206)
    (fs_hz,) = struct.unpack_from("<h", header, 272)
    size = path.stat().st_size
    if not (1 <= n_leads <= _MAX_LEADS and _HEADER_BYTES <= offset <= size):
        raise InputError(f"{path}: has no readable ISHNE header. Export or copy it again.")
    n_held = (size - offset) // (2 * n_leads)
    # Some writers count the samples of one lead, and others those of all.
    notes: tuple[str, ...] = ()
    if n_held < n_stated and n_held != n_stated // n_leads:
        notes = (
            f"The file holds {n_held:,} samples of each lead, but its header counts {n_stated:,}. "
            "Unless it is an excerpt, copy it again.",
        )

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        start = offset + 2 * n_leads * first
        frames = np.fromfile(path, "<i2", (last - first) * n_leads, offset=start)
        digital = frames.reshape(-1, n_leads).T[list(indices)]
        values = np.where(digital == _LEAD_FAULT, np.nan, digital)
        return [row * max(resolutions_nv[i], 1) for i, row in zip(indices, values, strict=True)]

    channels = []
    for i, code in enumerate(codes[:n_leads]):
        name = _LEADS[code] if 0 <= code < len(_LEADS) else ""
        unit = "nV" if resolutions_nv[i] > 0 else None
        channels.append(Channel(name or f"ECG {i + 1}", unit, alias="ECG"))
    return Channels(path, "ishne", max(fs_hz, 0), n_held, channels, read, notes=notes)
