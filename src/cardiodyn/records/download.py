"""Fetch one file, or its leading bytes, so that only sound data ever has the final name."""

import hashlib
import json
import logging
import os
import re
import shutil
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from filelock import FileLock

from cardiodyn.errors import InputError
from cardiodyn.records import error_pages
from cardiodyn.records.sources import (
    DamageError,
    OutageError,
    Source,
    SourceError,
    Transfer,
    Version,
)

log = logging.getLogger(__name__)

_PROGRESS_EVERY_S = 5.0
# Of the hidden file that says which version a partial download is of.
_FORMAT_VERSION = 1


@dataclass(frozen=True)
class Wanted:
    """A file at a source, and what is known of it.

    With ``leading`` only the first ``n_bytes`` are wanted. Otherwise the whole file is, and it
    must have at least ``n_bytes`` and match ``sha256``.
    """

    name: str
    n_bytes: int = 1
    leading: bool = False
    sha256: str | None = None


class UnavailableError(InputError):
    """No source gave the file. ``causes`` says why not, without the remedies."""

    def __init__(self, faults: dict[str, SourceError]) -> None:
        self.causes = "\n".join(f"{where}: {fault}." for where, fault in faults.items())
        remedies = dict.fromkeys(fault.remedy for fault in faults.values())
        super().__init__(" ".join([self.causes, *remedies]))


def fetch(sources: Sequence[Source], wanted: Wanted, target: Path) -> bool:
    """Make ``target`` hold what is wanted, keeping whatever part of it is already here.

    Gives whether anything had to be fetched.
    """
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with FileLock(target.with_name(f".{target.name}.lock")):
            if is_here(wanted, target):
                return False
            _Download(sources, wanted, target).run()
            return True
    except OSError as error:
        raise InputError(
            f"{target}: cannot be written ({error.strerror}). Check the folder's free space and "
            "permissions, or choose another with `--config data_dir=FOLDER`."
        ) from error


def is_here(wanted: Wanted, target: Path) -> bool:
    """Whether ``target`` already holds what is wanted."""
    return _size(target) >= wanted.n_bytes and _is_sound(target, wanted)


def sha256(path: Path, n_bytes: int | None = None) -> str:
    """The checksum of a file, or of its first ``n_bytes``."""
    digest = hashlib.sha256()
    left = _size(path) if n_bytes is None else n_bytes
    with path.open("rb") as file:
        while chunk := file.read(min(left, 1 << 20)):
            digest.update(chunk)
            left -= len(chunk)
    return digest.hexdigest()


class _Download:
    """The attempts at one file. One that brings new bytes before it breaks off does not count.

    With a checksum, any bytes are a start: if they are damaged or of another version, the checksum
    fails and the next attempt begins afresh. Without one, bytes are only ever added to those that
    the same source sent of the same version.
    """

    def __init__(self, sources: Sequence[Source], wanted: Wanted, target: Path) -> None:
        self._sources = sources
        self._wanted = wanted
        self._target = target
        self._most_bytes: Counter[Path] = Counter()
        self._damaged: Counter[Source] = Counter()

    def run(self) -> None:
        partial = self._partial(self._sources[0])
        # The leading bytes of an earlier excerpt.
        if self._wanted.sha256 and _size(partial) < _size(self._target) < self._wanted.n_bytes:
            shutil.copyfile(self._target, partial)
        faults: dict[Source, SourceError] = {}
        while left := [source for source in self._sources if source not in faults]:
            # The first in the list that is ready, or else the one that will be ready first.
            source = min(left, key=lambda source: source.availability.wait_s())
            if not source.given_up:
                source.availability.wait()
            fault = source.given_up or self._attempt(source)
            if fault is None:
                self._remove_partials()
                return
            if not isinstance(fault, DamageError | OutageError):
                faults[source] = fault
        name = self._wanted.name
        raise UnavailableError({source.locate(name): faults[source] for source in self._sources})

    def _partial(self, source: Source) -> Path:
        own = "" if self._wanted.sha256 else f".{_short_name(source)}"
        return self._target.with_name(f"{self._target.name}{own}.part")

    def _version_file(self, source: Source) -> Path:
        return self._target.with_name(f".{self._target.name}.{_short_name(source)}.json")

    def _remove_partials(self) -> None:
        """Also those of sources that are no longer listed."""
        name = self._target.name
        own = re.escape(name)
        pattern = re.compile(rf"{own}(\..{{8}})?\.part|\.{own}\..{{8}}\.json")
        # A folder may hold thousands of files, so the names are sifted before they are matched.
        for other in [one for one in os.listdir(self._target.parent) if name in one]:  # noqa: PTH208
            if pattern.fullmatch(other):
                self._target.with_name(other).unlink(missing_ok=True)

    def _attempt(self, source: Source) -> SourceError | None:
        """Gives ``None`` on success, and a plain ``SourceError`` if the source is of no use."""
        partial, where = self._partial(source), source.locate(self._wanted.name)
        before = self._most_bytes[partial] = max(self._most_bytes[partial], _size(partial))
        try:
            version = self._receive(source, partial)
            source.availability.note_success()
            self._check(partial, version)
        except OutageError as fault:
            if _size(partial) > before:
                source.availability.note_success()
                log.info("%s: %s; resuming", where, fault)
                return fault
            if not source.availability.note_failure(fault.retry_after_s):
                return _give_up(source, fault)
            log.warning("%s: %s; not asking for %.0f s", where, fault, source.availability.wait_s())
            return fault
        except DamageError as fault:
            if _size(partial) <= before:
                self._damaged[source] += 1
            if self._damaged[source] >= source.attempts:
                log.warning("%s: %s", where, fault)
                return SourceError(str(fault), fault.remedy)
            log.info("%s: %s; trying again", where, fault)
            return fault
        except SourceError as fault:
            return fault
        finally:
            if not _size(partial):
                partial.unlink(missing_ok=True)
                self._version_file(source).unlink(missing_ok=True)
        partial.replace(self._target)
        return None

    def _receive(self, source: Source, partial: Path) -> Version:
        """Resume where that is safe, and else start again. Gives the version that is then here."""
        wanted = self._wanted
        stop = wanted.n_bytes if wanted.leading else None
        earlier = _read_version(self._version_file(source))
        have = _size(partial) if wanted.sha256 or earlier.validator else 0
        is_whole = have == earlier.n_bytes and have >= wanted.n_bytes
        if is_whole or (stop and have >= stop):
            return earlier
        with source.open(wanted.name, have, stop, earlier.validator) as transfer:
            if transfer.start == 0 or not transfer.version.contradicts(earlier):
                return self._write(source, transfer, have)
        log.info("%s: has changed; starting again", source.locate(wanted.name))
        with source.open(wanted.name, 0, stop, "") as transfer:
            return self._write(source, transfer, 0)

    def _write(self, source: Source, transfer: Transfer, asked_from: int) -> Version:
        if transfer.start > asked_from:
            raise DamageError("the server sent the wrong part of the file")
        wanted, partial, have = self._wanted, self._partial(source), transfer.start
        stop = wanted.n_bytes if wanted.leading else None
        reported_s = time.monotonic()
        with partial.open("ab") as file:
            # In this order, so that an interruption never leaves old bytes under a new version.
            file.truncate(have)
            _write_version(self._version_file(source), transfer.version)
            for chunk in transfer.chunks:
                have += file.write(chunk if stop is None else chunk[: stop - have])
                file.flush()
                if have > self._most_bytes[partial]:
                    self._most_bytes[partial] = have
                    source.availability.note_bytes()
                if have == stop:
                    break
                if time.monotonic() - reported_s > _PROGRESS_EVERY_S:
                    reported_s = time.monotonic()
                    total = f" of {wanted.n_bytes / 1e6:.1f}" if wanted.n_bytes > have else ""
                    log.info("%s: %.1f%s MB", wanted.name, have / 1e6, total)
        return transfer.version

    def _check(self, partial: Path, version: Version) -> None:
        wanted = self._wanted
        size, needed = _size(partial), wanted.n_bytes
        if not wanted.leading:
            needed = max(needed, version.n_bytes or 0)
        if size < needed:
            raise DamageError(f"it ends after {size:,} bytes, where {needed:,} are needed")
        if not _is_sound(partial, wanted):
            partial.unlink()
            if not wanted.sha256:
                raise DamageError(error_pages.CAUSE)
            raise DamageError(
                "its checksum differs from the known one, so it is a damaged or altered copy, or "
                "a login page"
            )


def _give_up(source: Source, fault: OutageError) -> SourceError:
    if not source.availability.has_answered:
        return source.give_up(str(fault))
    outage_s = source.availability.outage_s
    return source.give_up(f"{fault}, beyond the {outage_s:g} s of `download.outage_s`")


def _size(path: Path) -> int:
    return path.stat().st_size if path.exists() else 0


def _is_sound(path: Path, wanted: Wanted) -> bool:
    if wanted.sha256:
        return sha256(path) == wanted.sha256
    return not error_pages.holds_page(wanted.name, path)


def _short_name(source: Source) -> str:
    return hashlib.sha256(source.locate("").encode()).hexdigest()[:8]


def _write_version(path: Path, version: Version) -> None:
    path.write_text(json.dumps({"format_version": _FORMAT_VERSION, **asdict(version)}))


def _read_version(path: Path) -> Version:
    """An unknown version if the file is missing, cut short or in another format."""
    try:
        stored = json.loads(path.read_text())
    except (OSError, ValueError):
        return Version()
    if stored.get("format_version") != _FORMAT_VERSION:
        return Version()
    return Version(stored["validator"], stored["n_bytes"])
