"""WFDB headers.

The wfdb package's parser stops at an odd date, hides a missing rate or gain behind a default, and
turns µV into V. This one keeps only what reading needs: no date, time or comment.
"""

import math
import re
from dataclasses import dataclass
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats.limits import MAX_CHANNELS, MAX_WHOLE_BYTES, refuse_above
from cardiodyn.records.text import open_text

# What WFDB software divides an uncalibrated signal by.
NOMINAL_GAIN = 200.0
NO_FILE = "~"
_SHORT_BYTES = 1 << 13
_INTEGER = re.compile(r"[-+]?\d+")
_STORAGE = re.compile(r"(\d+)(?:x(\d+))?(?::(\d+))?(?:\+(\d+))?")
_CALIBRATION = re.compile(r"([^(/]+)(?:\((-?\d+)\))?(?:/(\S*))?")


@dataclass(frozen=True)
class Signal:
    """``unit`` is ``None`` if the signal is uncalibrated."""

    file: str
    storage: int
    per_frame: int
    skew: int
    offset: int
    gain: float
    baseline: int
    unit: str | None
    initial: int
    name: str


@dataclass(frozen=True)
class Header:
    """Either ``signals``, or ``segments`` as names and lengths. ``n_frames`` is 0 if not stated."""

    path: Path
    n_sig: int
    frame_hz: float | None
    n_frames: int
    signals: tuple[Signal, ...] = ()
    segments: tuple[tuple[str, int], ...] = ()


def parse_header(path: Path) -> Header:
    stripped = enumerate(map(str.strip, _read_lines(path)), 1)
    # Ctrl-Z ends a file from DOS.
    lines = [(n, line) for n, line in stripped if line and not line.startswith(("#", "\x1a"))]
    number = 1
    try:
        number, line = lines[0]
        n_segments, n_sig, frame_hz, n_frames = _record(line)
        n_announced = n_segments or n_sig
        signals, segments = [], []
        for number, line in lines[1 : 1 + n_announced]:  # noqa: B007
            if n_segments:
                name, length = line.split()[:2]
                segments.append((name, _count(length)))
            else:
                signals.append(_signal(line))
    # The line is not quoted, nor the cause chained: it might hold a name.
    except (ValueError, IndexError):
        raise InputError(
            f"{path}, line {number}: not a readable WFDB header. Replace it with a sound copy."
        ) from None
    refuse_above(path, n_sig, MAX_CHANNELS, "channels")
    if (found := len(segments or signals)) < n_announced:
        raise InputError(
            f"{path}: announces {n_announced} {'segments' if n_segments else 'signals'} "
            f"but describes {found}. Replace it with a sound copy."
        )
    return Header(path, n_sig, frame_hz, n_frames, tuple(signals), tuple(segments))


def segment_headers(header: Header) -> list[Header | None]:
    """The header of each segment, or ``None`` for a gap."""
    return [
        None if name == NO_FILE else parse_header(header.path.parent / f"{name}.hea")
        for name, _ in header.segments
    ]


def _read_lines(path: Path) -> list[str]:
    try:
        # Nearly every header is short and ASCII, and a cohort may have thousands.
        with path.open("rb") as file:
            raw = file.read(_SHORT_BYTES)
        if len(raw) < _SHORT_BYTES and raw.isascii() and b"\0" not in raw:
            return [line.decode() for line in raw.splitlines()]
        refuse_above(path, path.stat().st_size, MAX_WHOLE_BYTES, "bytes")
        with open_text(path) as text:
            return list(text)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from error


def _record(line: str) -> tuple[int, int, float | None, int]:
    """The numbers of segments and of signals, the frame rate, and the number of frames."""
    name, n_sig, *rest = line.split()
    n_segments = name.partition("/")[2] or "0"
    # A counter's rate and base may follow the frame rate, as in 128/10(3).
    frame_hz = float(re.split("[/(]", rest[0])[0]) if rest else 0.0
    if not 0 <= frame_hz < math.inf:
        raise ValueError
    n_frames = _count(rest[1]) if len(rest) > 1 else 0
    return _count(n_segments), _count(n_sig), frame_hz or None, n_frames


def _signal(line: str) -> Signal:
    file, storage, *rest = line.split(maxsplit=8)
    layout = _STORAGE.fullmatch(storage)
    calibration = _CALIBRATION.fullmatch(rest[0] if rest else "0")
    if not (layout and calibration and math.isfinite(gain := float(calibration[1]))):
        raise ValueError
    # Resolution, zero, initial value, checksum and block size may stop short of the description.
    numbers = []
    for word in rest[1:6]:
        if not _INTEGER.fullmatch(word):
            break
        numbers.append(int(word))
    zero = numbers[1] if len(numbers) > 1 else 0
    return Signal(
        file=file,
        storage=int(layout[1]),
        per_frame=int(layout[2] or 1) or 1,
        skew=int(layout[3] or 0),
        offset=int(layout[4] or 0),
        gain=gain or NOMINAL_GAIN,
        baseline=int(calibration[2] or zero),
        unit=(calibration[3] or "mV") if gain else None,
        initial=numbers[2] if len(numbers) > 2 else zero,
        name=" ".join(rest[1 + len(numbers) :]),
    )


def _count(word: str) -> int:
    if not word.isdecimal():
        raise ValueError
    return int(word)
