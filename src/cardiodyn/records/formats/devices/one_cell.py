"""The ECG of a Withings or Fitbit watch: a row for each recording, with its samples in one cell."""

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channel, Channels
from cardiodyn.records.formats.hints import Hints
from cardiodyn.records.formats.text.head import Head
from cardiodyn.records.text import open_text

_FITBIT_HZ = 250
# Withings writes microvolts, or millivolts for some devices. No ECG spans this many of the latter.
_MOST_MILLIVOLTS = 50


def read_withings(head: Head, hints: Hints) -> Channels | None:
    if not (found := _recording(head, "signal", {"frequency", "duration"})):
        return None
    samples, row, notes = found
    unit = "uV" if np.ptp(samples) > _MOST_MILLIVOLTS else "mV"
    fs_hz = np.nan_to_num(pd.to_numeric(row["frequency"], errors="coerce"))
    return _channels(head, samples, unit, float(fs_hz), notes)


def read_fitbit(head: Head, hints: Hints) -> Channels | None:
    if not (found := _recording(head, "waveform_samples", set())):
        return None
    samples, _, notes = found
    notes += (f"Fitbit's export states no rate or unit. Its watches record at {_FITBIT_HZ} Hz.",)
    return _channels(head, samples, None, _FITBIT_HZ, notes)


def _recording(
    head: Head, column: str, others: set[str]
) -> tuple[Floats, pd.Series, tuple[str, ...]] | None:
    """The first recording below any skipped rows, its row, and notes; if these columns exist."""
    with open_text(head.stored) as file:
        headings = file.readline(2000).lower()
        if not {column, *others} <= set(re.findall(r"\w+", headings)):
            return None
        # A table with a row for each sample may have such headings too.
        if len(file.readline(2000)) < 2000:
            return None
        limits.refuse_above(head.path, head.stored.stat().st_size, limits.MAX_WHOLE_BYTES, "bytes")
        file.seek(0)
        try:
            table = pd.read_csv(file, sep=max(",;\t", key=headings.count), dtype=str)
            number = max(head.skipped, 1)
            row = table.rename(columns=str.lower).iloc[number - 1]
            samples = np.array(re.split(r"[\s,;]+", row[column].strip("[] \n")), dtype=np.float64)
        except (ValueError, LookupError, AttributeError):
            raise InputError(
                f"{head.path}: its cell '{column}' is missing or holds more than numbers. Use the "
                "file as it was exported; a spreadsheet cuts such long cells."
            ) from None
    if len(table) == 1:
        return samples, row, ()
    note = f"Recording {number} of {len(table):,} is read. --skip-rows N reads number N."
    return samples, row, (note,)


def _channels(
    head: Head, samples: Floats, unit: str | None, fs_hz: float, notes: tuple[str, ...]
) -> Channels:
    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        return [samples[first:last]]

    channels = [Channel("ECG", unit)]
    return Channels(head.path, "text", fs_hz, len(samples), channels, read, notes=notes)
