"""Biopac's .acq files, read with bioread.

bioread would load a file whole, and unpack it without a bound. So it parses the headers and sorts
the samples, which wait in a temporary file. The journal and the markers are not used.
"""

import logging
import math
import tempfile
import weakref
import zlib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import accumulate
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np

from cardiodyn.array_types import Floats
from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits
from cardiodyn.records.formats.channels import Channel, Channels

# The slowest channel is sampled once in so many ticks of the file's clock, at most.
_LONGEST_FRAME = 1 << 16


def read_acq(path: Path) -> Channels:
    try:
        from bioread.reader import Reader
    except ImportError:
        raise InputError(
            f"{path}: reading .acq files needs bioread. Install it with `pip install "
            "'cardiodyn[biopac]'`, or export the recording as text."
        ) from None
    with path.open("rb") as file, _plain_failure(path):
        reader = Reader.read_headers(file)
        signals = reader.datafile.channels
        ticks = math.lcm(*(signal.frequency_divider for signal in signals))
        _check_sizes(path, reader, ticks)
        starts = [0, *accumulate(signal.data_length for signal in signals)]
        store = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            for index, place, piece in _pieces(path, file, reader):
                store.seek(starts[index] + place)
                store.write(piece)
        except BaseException:
            store.close()
            raise
    channels = [Channel(s.name, s.units or None, ticks // s.frequency_divider) for s in signals]

    def read_one(index: int, first: int, last: int) -> Floats:
        signal = signals[index]
        start = first * channels[index].per_frame
        # A channel may end before the others do.
        values = np.full((last - first) * channels[index].per_frame, np.nan)
        count = max(0, min(len(values), signal.point_count - start))
        store.seek(starts[index] + start * signal.sample_size)
        values[:count] = np.frombuffer(store.read(count * signal.sample_size), signal.dtype)
        values[np.isinf(values)] = np.nan
        return values * signal.raw_scale_factor + signal.raw_offset

    def read(indices: Sequence[int], first: int, last: int) -> list[Floats]:
        return [read_one(index, first, last) for index in indices]

    weakref.finalize(read, store.close)
    n_frames = max(math.ceil(s.point_count * s.frequency_divider / ticks) for s in signals)
    return Channels(path, "acq", reader.samples_per_second / ticks, n_frames, channels, read)


@contextmanager
def _plain_failure(path: Path) -> Iterator[None]:
    """Keep bioread's own messages from the user, as they may quote the file."""
    logger = logging.getLogger("bioread")
    was_disabled = logger.disabled
    logger.disabled = True
    try:
        yield
    except InputError:
        raise
    # bioread reports a malformed file with whatever exception its parser trips over.
    except Exception:
        raise InputError(
            f"{path}: is cut short, or not a readable AcqKnowledge file. Copy it again, or export "
            "the recording as text."
        ) from None
    finally:
        logger.disabled = was_disabled


def _check_sizes(path: Path, reader: Any, ticks: int) -> None:
    signals = reader.datafile.channels
    if ticks > _LONGEST_FRAME or any(s.point_count < 0 or s.frequency_divider < 1 for s in signals):
        raise ValueError
    limits.refuse_above(path, len(signals), limits.MAX_CHANNELS, "channels")
    n_bytes = sum(signal.data_length for signal in signals)
    if reader.is_compressed:
        limits.refuse_above(path, n_bytes, limits.MAX_UNPACKED_BYTES, "bytes when unpacked")
    elif reader.data_start_offset + n_bytes > path.stat().st_size:
        raise EOFError


def _pieces(path: Path, file: BinaryIO, reader: Any) -> Iterator[tuple[int, int, bytes]]:
    """A channel's number, a place among its bytes, and the bytes that belong there."""
    signals = reader.datafile.channels
    if not reader.is_compressed:
        for buffers in reader.stream():
            for index, piece in enumerate(buffers):
                place = piece.channel_slice.start * signals[index].sample_size
                yield index, place, piece.buffer.tobytes()
        return
    for index, signal in enumerate(signals):
        header = reader.datafile.channel_compression_headers[index]
        file.seek(header.compressed_data_offset)
        packed = file.read(header.compressed_data_len)
        unpacked = zlib.decompressobj().decompress(packed, signal.data_length + 1)
        if len(unpacked) != signal.data_length:
            raise InputError(
                f"{path}: channel {index + 1} does not unpack to the size that its header states. "
                "Copy the file again."
            )
        yield index, 0, unpacked
