"""What a job needs of the machine that it lands on."""

import hashlib
import os
import platform
from collections.abc import Callable
from pathlib import Path

from cardiodyn.jobs.layout import PACKAGE

_PREFIX = "cardiodyn-kernels-"


def growing(first: int) -> Callable[[object, int], int]:
    """A resource, such as ``mem_mb``, that doubles with each retry."""
    return lambda wildcards, attempt: first * 2 ** (attempt - 1)


def use_kernel_cache() -> None:
    """Point numba at a writable cache that only identical code on identical processors shares.

    numba writes a cache's index before the machine code, and numbers its files without a lock. In
    a shared folder, a job could thus load what an older release or another processor left there.
    """
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    chosen = Path(os.environ.get("NUMBA_CACHE_DIR") or home / "cardiodyn")
    # A cluster job inherits the submit host's choice, but may be on another kind of processor.
    if chosen.name.startswith(_PREFIX):
        chosen = chosen.parent
    sources = [path.read_bytes() for path in sorted(PACKAGE.glob("*/*.py"))]
    kernels = [source for source in sources if b"njit" in source or b"@kernel" in source]
    key = hashlib.sha256(b"\0".join([_processor().encode(), *kernels])).hexdigest()[:16]
    for base in (chosen, Path(".snakemake")):
        folder = base.absolute() / f"{_PREFIX}{key}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError:
            continue
        if os.access(folder, os.W_OK):
            os.environ["NUMBA_CACHE_DIR"] = str(folder)
            return


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    traits = {line for line in lines if line.startswith(("model name", "flags", "Features"))}
    return "\n".join([platform.machine(), *sorted(traits)])
