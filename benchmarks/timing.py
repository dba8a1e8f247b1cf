"""What the benchmarks share. Import it first: it limits the libraries to one thread."""

import os
import platform
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

for _variable in ("OMP", "OPENBLAS", "MKL", "NUMBA"):
    os.environ[f"{_variable}_NUM_THREADS"] = "1"

# A command runs as a grandchild, as a child would report this process's memory as its own.
_MEASURED = (
    "import resource, subprocess, sys;"
    "subprocess.run(sys.argv[1:], check=True, capture_output=True);"
    "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1e3)"
)


def command(*arguments: str) -> tuple[float, float]:
    """Python's wall time in seconds with these arguments, and its peak memory in MB."""
    start = time.perf_counter()
    measured = [sys.executable, "-c", _MEASURED, sys.executable, *arguments]
    memory_mb = float(subprocess.run(measured, check=True, capture_output=True).stdout)
    return time.perf_counter() - start, memory_mb


def cpu_seconds(work: Callable[[], object], repeats: int = 5) -> float:
    """The least CPU time of several calls, after one that is not timed and may compile."""
    work()
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def processor() -> str:
    """Its name, and its widest vectors, which a virtual machine's vague name does not tell."""
    info = Path("/proc/cpuinfo")
    if not info.exists():
        return platform.machine()
    lines = [line.partition(":") for line in info.read_text().splitlines()]
    fields = {key.strip(): value.strip() for key, _, value in lines}
    name = fields.get("model name", platform.machine())
    for flag, vectors in (("avx512f", "AVX-512"), ("avx2", "AVX2")):
        if flag in fields.get("flags", "").split():
            return f"{name} with {vectors}"
    return name


def report(what: str, ours_s: float, peer: str, peer_s: float, target: float) -> bool:
    """Print one comparison, and say whether it meets its target."""
    ratio = peer_s / ours_s
    verdict = "meets" if ratio >= target else "MISSES"
    print(
        f"{what}: {ours_s:.4g} s, {peer} {peer_s:.4g} s: "
        f"{ratio:,.1f} times faster ({verdict} the target of {target:,g})"
    )
    return ratio >= target
