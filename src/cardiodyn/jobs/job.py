"""What every script shares: its log, its data label and clean failure."""

import gc
import logging
import os
import resource
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from cardiodyn.data_labels import DATA_LABELS
from cardiodyn.errors import InputError

log = logging.getLogger("cardiodyn")


@dataclass(frozen=True)
class Job:
    """A rule's values, and ``data``: the label that its tables and figures must carry."""

    input: Any
    output: Any
    params: Any
    wildcards: Any
    resources: Any
    config: dict[str, Any]
    data: str


def run(main: Callable[[Job], None], *, echo: bool = False) -> None:
    """Run a script's ``main``. The terminal shows its warnings, or with ``echo`` all its log."""
    # Snakemake puts its object among the script's globals.
    rule = main.__globals__["snakemake"]
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.INFO if echo else logging.WARNING)
    file = logging.FileHandler(rule.log[0], mode="w", encoding="utf-8")
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.basicConfig(handlers=[terminal, file], format="%(message)s")
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)
    data = DATA_LABELS[rule.config["dataset"]]
    started_s = time.process_time()
    try:
        values = rule.input, rule.output, rule.params, rule.wildcards, rule.resources
        main(Job(*values, rule.config, data))
    except InputError as error:
        log.error("Error: %s", error)
        sys.exit(1)
    except Exception:
        log.exception("cardiodyn failed in a way that it should not. Please report this:")
        sys.exit(1)
    # Spares the exit a last search of every object for cycles.
    gc.freeze()
    if not echo:
        threads = [os.environ.get(f"{library}_NUM_THREADS") for library in ("OPENBLAS", "NUMBA")]
        log.info("data: %s; threads of BLAS and numba: %s and %s", data, *threads)
        spent_s, peak_mb = time.process_time() - started_s, _peak_memory_mb()
        log.info(
            "finished after %.2f s of CPU, imports apart, in %.0f MB of memory", spent_s, peak_mb
        )


def _peak_memory_mb() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # In bytes on macOS, and in KiB elsewhere.
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
