"""What a job needs of the machine that it lands on."""

import hashlib
import os
import platform
import re
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import yaml

from cardiodyn.jobs.layout import PACKAGE, WORKFLOW

_PREFIX = "cardiodyn-kernels-"
# These change the machine code. numba's own index does not notice the first.
_COMPILER_SETTINGS = ("NUMBA_BOUNDSCHECK", "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")
# Each of numba's files ends as a pickled tuple does, with the opcodes TUPLE, MEMOIZE and STOP.
_WHOLE_END = re.compile(rb"[t\x85-\x87]\x94\.")
# A folder that cannot take this much is as good as full.
_ROOM_BYTES = 1 << 20


def cluster_settings() -> dict[str, object]:
    """What the profiles for clusters share. They call this, as a profile cannot include a file."""
    return yaml.safe_load((WORKFLOW / "profiles/any-cluster.yaml").read_bytes())


def use_kernel_cache(in_workflow: bool = True) -> None:
    """Point numba at a sound cache that only the same code, compiled the same way, shares.

    numba writes a cache's index before the machine code, and numbers its files without a lock. In
    a shared folder, a job could thus load what an older release or another processor left there.

    Parameters
    ----------
    in_workflow : bool
        If the user's cache cannot be written, the workflow falls back on ``.snakemake``, and a
        command on the temporary folder.
    """
    sources = [path.read_bytes() for path in sorted(PACKAGE.rglob("*.py"))]
    kernels = [source for source in sources if b"njit" in source or b"@kernel" in source]
    target = repr([_processor(), *map(os.environ.get, _COMPILER_SETTINGS)])
    key = hashlib.sha256(b"\0".join([target.encode(), *kernels])).hexdigest()[:16]
    full = []
    for base in _cache_bases(in_workflow):
        folder = base.absolute() / f"{_PREFIX}{key}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            _remove_damaged_kernels(folder)
        except OSError:
            continue
        if _can_be_written(folder):
            os.environ["NUMBA_CACHE_DIR"] = str(folder)
            return
        full.append(folder)
    if full:
        # It serves as long as it holds every kernel that is needed.
        os.environ["NUMBA_CACHE_DIR"] = str(full[0])


def _cache_bases(in_workflow: bool) -> Iterator[Path]:
    """The folders to keep a cache in, the best first."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        # A cluster job inherits the submit host's choice, but may be on another kind of processor.
        yield Path(chosen).parent if Path(chosen).name.startswith(_PREFIX) else Path(chosen)
    else:
        # A container's user may have no home.
        with suppress(RuntimeError):
            yield Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "cardiodyn"
    if in_workflow:
        yield Path(".snakemake")
        return
    with suppress(OSError):
        private = Path(tempfile.gettempdir()) / f"cardiodyn-{os.getuid()}"
        private.mkdir(mode=0o700, exist_ok=True)
        # numba runs what it finds there, so the folder must not be another user's.
        if private.lstat().st_uid == os.getuid():
            yield private


def _remove_damaged_kernels(folder: Path) -> None:
    """numba fails on a file that a crash or a full disk has cut, but compiles an absent one."""
    for file in folder.glob("*/*.nb[ic]"):
        if _is_whole(file):
            continue
        file.unlink(missing_ok=True)
        if file.suffix == ".nbi":
            # A new index could give their numbers to other signatures.
            for machine_code in file.parent.glob(f"{file.stem}.*.nbc"):
                machine_code.unlink(missing_ok=True)


def _is_whole(file: Path) -> bool:
    try:
        with file.open("rb") as opened:
            opened.seek(-3, os.SEEK_END)
            return bool(_WHOLE_END.fullmatch(opened.read()))
    except OSError:
        return False


def _can_be_written(folder: Path) -> bool:
    try:
        with tempfile.TemporaryFile(dir=folder) as probe:
            probe.write(bytes(_ROOM_BYTES))
    except OSError:
        return False
    return all(os.access(package, os.R_OK | os.W_OK) for package in folder.glob("*/"))


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    traits = {line for line in lines if line.startswith(("model name", "flags", "Features"))}
    return "\n".join([platform.machine(), *sorted(traits)])
