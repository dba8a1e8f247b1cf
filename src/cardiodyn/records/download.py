"""Fetch one file, or its leading bytes, so that only sound data ever has the final name."""

import hashlib
import logging
import shutil
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from filelock import FileLock

from cardiodyn.errors import InputError
from cardiodyn.records.sources import DamageError, OutageError, Source, SourceError

log = logging.getLogger(__name__)

_PROGRESS_EVERY_S = 5.0


@dataclass(frozen=True)
class Wanted:
    """A file at a source, and what is known of it.

    With ``leading`` only the first ``n_bytes`` are wanted. Otherwise the whole file is, and it
    must have at least ``n_bytes`` and match ``sha256``. With ``copies_differ``, one source must not
    complete what another began.
    """

    name: str
    n_bytes: int = 1
    leading: bool = False
    sha256: str | None = None
    copies_differ: bool = False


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
            if _size(target) >= wanted.n_bytes and _matches(target, wanted):
                return False
            _Download(sources, wanted, target).run()
            return True
    except OSError as error:
        raise InputError(
            f"{target}: cannot be written ({error.strerror}). Check the folder's free space and "
            "permissions, or choose another with `--config data_dir=FOLDER`."
        ) from error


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
    """The attempts at one file. One that brings new bytes before it breaks off does not count."""

    def __init__(self, sources: Sequence[Source], wanted: Wanted, target: Path) -> None:
        self._sources = sources
        self._wanted = wanted
        self._target = target
        self._most_bytes: Counter[Path] = Counter()
        self._damaged: Counter[Source] = Counter()

    def run(self) -> None:
        # The leading bytes of an earlier excerpt are a start. If they are damaged, the checksum
        # fails and the next attempt begins afresh.
        partial = self._partial(self._sources[0])
        if _size(partial) < _size(self._target) < self._wanted.n_bytes:
            shutil.copyfile(self._target, partial)
        faults: dict[Source, SourceError] = {}
        while left := [source for source in self._sources if source not in faults]:
            # The first in the list that is ready, or else the one that will be ready first.
            source = min(left, key=lambda source: source.availability.wait_s())
            if not source.given_up:
                source.availability.wait()
            fault = source.given_up or self._attempt(source)
            if fault is None:
                for other in self._sources:
                    self._partial(other).unlink(missing_ok=True)
                return
            if not isinstance(fault, DamageError | OutageError):
                faults[source] = fault
        name = self._wanted.name
        raise UnavailableError({source.locate(name): faults[source] for source in self._sources})

    def _partial(self, source: Source) -> Path:
        name = self._target.name
        if self._wanted.copies_differ:
            name += "." + hashlib.sha256(source.locate("").encode()).hexdigest()[:8]
        return self._target.with_name(f"{name}.part")

    def _attempt(self, source: Source) -> SourceError | None:
        """Gives ``None`` on success, and a plain ``SourceError`` if the source is of no use."""
        partial, where = self._partial(source), source.locate(self._wanted.name)
        before = self._most_bytes[partial] = max(self._most_bytes[partial], _size(partial))
        try:
            self._append(source, partial)
            source.availability.note_success()
            self._check(partial)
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
        partial.replace(self._target)
        return None

    def _append(self, source: Source, partial: Path) -> None:
        wanted, have = self._wanted, _size(partial)
        stop = wanted.n_bytes if wanted.leading else None
        if stop is not None and have >= stop:
            return
        reported_s = time.monotonic()
        with partial.open("ab") as file:
            for chunk in source.chunks(wanted.name, have, stop):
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

    def _check(self, partial: Path) -> None:
        size, needed = _size(partial), self._wanted.n_bytes
        if size < needed:
            raise DamageError(f"it ends after {size:,} bytes, where {needed:,} are needed")
        if not _matches(partial, self._wanted):
            partial.unlink()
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


def _matches(path: Path, wanted: Wanted) -> bool:
    return wanted.leading or wanted.sha256 is None or sha256(path) == wanted.sha256
