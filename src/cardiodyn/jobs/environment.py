"""What a job needs of the machine that it lands on."""

import hashlib
import os
import platform
from collections.abc import Callable
from pathlib import Path

import yaml

from cardiodyn.jobs.layout import PACKAGE, WORKFLOW

_PREFIX = "cardiodyn-kernels-"
# These change the machine code. numba's own index does not notice the first.
_COMPILER_SETTINGS = ("NUMBA_BOUNDSCHECK", "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES")


def growing(first: int) -> Callable[[object, int], int]:
    """A resource, such as ``mem_mb``, that doubles with each retry."""
    return lambda wildcards, attempt: first * 2 ** (attempt - 1)


def cluster_settings() -> dict[str, object]:
    """What the profiles for clusters share. They call this, as a profile cannot include a file."""
    return yaml.safe_load((WORKFLOW / "profiles/any-cluster.yaml").read_bytes())


def use_kernel_cache() -> None:
    """Point numba at a writable cache that only the same code, compiled the same way, shares.

    numba writes a cache's index before the machine code, and numbers its files without a lock. In
    a shared folder, a job could thus load what an older release or another processor left there.
    """
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
    chosen = Path(os.environ.get("NUMBA_CACHE_DIR") or home / "cardiodyn")
    # A cluster job inherits the submit host's choice, but may be on another kind of processor.
    if chosen.name.startswith(_PREFIX):
        chosen = chosen.parent
    sources = [path.read_bytes() for path in sorted(PACKAGE.rglob("*.py"))]
    kernels = [source for source in sources if b"njit" in source or b"@kernel" in source]
    target = repr([_processor(), *map(os.environ.get, _COMPILER_SETTINGS)])
    key = hashlib.sha256(b"\0".join([target.encode(), *kernels])).hexdigest()[:16]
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
