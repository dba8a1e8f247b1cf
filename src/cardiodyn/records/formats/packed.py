"""Files that gzip has packed."""

import gzip
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from cardiodyn.errors import InputError
from cardiodyn.records.formats import limits

_MAGIC = b"\x1f\x8b"
_PIECE_BYTES = 1 << 20


def unpacked_name(path: Path) -> Path:
    """The path without any .gz at its end."""
    return path.with_suffix("") if path.suffix.lower() == ".gz" else path


def is_packed(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(len(_MAGIC)) == _MAGIC


def read_start(path: Path, n_bytes: int) -> bytes:
    """The first bytes of a file, or of what it unpacks to."""
    with _named_damage(path), gzip.open(path) if is_packed(path) else path.open("rb") as file:
        return file.read(n_bytes)


@contextmanager
def unpacked(path: Path) -> Iterator[Path]:
    """The file itself, or if it is packed a temporary file with its content."""
    if not is_packed(path):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder, unpacked_name(path).name)
        with _named_damage(path), gzip.open(path) as source, copy.open("wb") as target:
            while piece := source.read(_PIECE_BYTES):
                target.write(piece)
                what = "bytes or more, when unpacked"
                limits.refuse_above(path, target.tell(), limits.MAX_UNPACKED_BYTES, what)
        yield copy


@contextmanager
def _named_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (gzip.BadGzipFile, EOFError, zlib.error):
        raise InputError(f"{path}: is a damaged or cut gzip file. Copy it again.") from None
