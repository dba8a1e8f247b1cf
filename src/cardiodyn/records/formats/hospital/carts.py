"""The XML, DICOM, SCP-ECG and MFER files of ECG carts, through the library ecgdatakit.

Only the rhythm strip's samples, names, units and rate leave this module. The library's errors and
warnings do not, as they may quote the patient's fields.
"""

import logging
import re
import warnings
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.hospital.signatures import AECG, DICOM, MFER, PHILIPS, SCP
from cardiodyn.records.formats.rates import roundest_rate

_PHILIPS_STRIP_S = 10
# The syntax of a DICOM file that is packed whole, and so could unpack to any size.
_DEFLATED = b"1.2.840.10008.1.2.1.99"
# Our words for those of the library's warnings that bear on the samples.
_NOTES = {
    "only the first|not loaded|rhythm waveform ignored": "Only the first rhythm strip is read.",
    "default of 1000 Hz": "The file states no rate, so it has its format's default of 1,000 Hz.",
    "not applied": "The file gives a lead an offset, which is not applied.",
}


def read_cart(path: Path, stored: Path, format_name: str) -> Channels:
    """``stored`` is the user's file ``path``, or its unpacked copy."""
    record, warned = _parse(path, stored, format_name)
    if not record.leads:
        raise InputError(f"{path}: holds a median beat but no rhythm strip. Export the strip too.")
    notes = [note for words, note in _NOTES.items() if re.search(words, warned)]
    signals = [lead.samples for lead in record.leads]
    shapes = list(zip(map(len, signals), _rates_hz(record, format_name), strict=True))
    n_samples, fs_hz = max(shapes)
    channels = [
        Channel(
            lead.label,
            None if lead.is_raw else lead.units,
            fault="" if shape == max(shapes) else "it is shorter or slower than the rhythm strip",
        )
        for lead, shape in zip(record.leads, shapes, strict=True)
    ]
    if format_name == PHILIPS and n_samples == (_PHILIPS_STRIP_S + 1) * fs_hz:
        n_samples = round(_PHILIPS_STRIP_S * fs_hz)
        notes.append("The eleventh second, which holds Philips' calibration pulse, is cut off.")

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        return [np.asarray(signals[i][first:last], dtype=np.float64) for i in indices]

    short_name = format_name.lower().replace(" ", "-")
    return Channels(path, short_name, fs_hz, n_samples, channels, read, notes=tuple(notes))


def _parse(path: Path, stored: Path, format_name: str) -> tuple[Any, str]:
    """The library's record, and all that it warned of."""
    if not (find_spec("ecgdatakit") and find_spec("pydicom")):
        raise InputError(
            f"{path}: is {format_name}, which needs cardiodyn's extra `hospital`. Install it with "
            "`pip install 'ecgdatakit[dicom]==2.0.3'`."
        )
    limits.refuse_above(path, stored.stat().st_size, limits.MAX_WHOLE_BYTES, "bytes")
    if format_name == DICOM and _DEFLATED in stored.read_bytes():
        raise InputError(f"{path}: is deflated DICOM. Export it without compression.")
    from ecgdatakit import ChecksumWarning, FileParser

    logging.getLogger("pydicom").disabled = True
    try:
        with warnings.catch_warnings(record=True, action="always") as caught:
            record = FileParser.parse(stored)
    except OSError:
        raise
    # A malformed file gives whatever exception the parser trips over.
    except Exception:
        raise InputError(
            f"{path}: looks like {format_name}, but is damaged, has no rhythm strip, or is of a "
            "kind that cannot be read. Export it again, or in another format."
        ) from None
    if any(warning.category is ChecksumWarning for warning in caught):
        raise InputError(f"{path}: fails its checksum, so it is damaged. Export or copy it again.")
    return record, " ".join(str(warning.message) for warning in caught)


def _rates_hz(record: Any, format_name: str) -> list[float]:
    """Each lead's rate. The library's own are rounded to whole hertz."""
    stated, rates_hz = record.raw_metadata, [lead.sampling_rate for lead in record.leads]
    if format_name == MFER:
        rates_hz = stated["sampling_rates"]
    elif format_name == AECG:
        rates_hz = [stated["rhythm_time"]["sampling_rate_exact"]] * len(rates_hz)
    elif format_name == SCP:
        rates_hz = [1e6 / stated["rhythm_sample_interval_us"]] * len(rates_hz)
    elif format_name == DICOM:
        groups = [
            group["sampling_frequency"]
            for group in stated["multiplex_groups"]
            if group["samples"] == len(record.leads[0].samples)
        ]
        rates_hz = groups[:1] * len(rates_hz)
    # Files print an interval to about six digits.
    return [roundest_rate(rate_hz, 1e-5 * rate_hz) for rate_hz in rates_hz]
