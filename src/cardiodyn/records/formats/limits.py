"""The largest input that is read. docs/formats.md lists these limits."""

from pathlib import Path

from cardiodyn.errors import InputError

MAX_DAYS = 60
MAX_SAMPLES = 10**10
MAX_CHANNELS = 512
MAX_BEATS = 10**7
MAX_RATE_HZ = 100_000
MAX_TEXT_BYTES = 64 * 10**9
# For what cannot be read a piece at a time: headers, annotations, a workbook's words.
MAX_WHOLE_BYTES = 200 * 10**6
# For what a compressed file unpacks to.
MAX_UNPACKED_BYTES = 800 * 10**6


def refuse_above(path: Path, amount: float, limit: int, what: str) -> None:
    if amount > limit:
        raise InputError(
            f"{path}: has {amount:,.0f} {what}, and the limit is {limit:,}. "
            "If that size is right, split the recording."
        )
