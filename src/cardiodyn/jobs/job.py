"""What every script shares: its log, its data label and clean failure."""

import errno
import gc
import logging
import os
import resource
import signal
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NoReturn

from cardiodyn.data_labels import DATA_LABELS
from cardiodyn.errors import InputError

log = logging.getLogger("cardiodyn")

# A full disk, a spent quota and a limit on a file's size.
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)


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
    signal.signal(signal.SIGTERM, _exit_tidily)
    # A study with a database of its own names it.
    data = rule.params.get("data") or DATA_LABELS[rule.config["dataset"]]
    started_s = time.process_time()
    try:
        _start_log(rule.log[0], echo)
        values = rule.input, rule.output, rule.params, rule.wildcards, rule.resources
        main(Job(*values, rule.config, data))
    except InputError as error:
        log.error("Error: %s", error)
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(128 + signal.SIGINT)
    except Exception as error:
        if message := full_disk_message(error, [*rule.output, *rule.log][0]):
            log.error(message)
        else:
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


def full_disk_message(error: BaseException | None, likely_file: str) -> str | None:
    """The ``Error:`` line, if a full disk lies behind an error. A failed write may name no file."""
    while error is not None:
        if isinstance(error, OSError) and error.errno in _NO_ROOM:
            file = error.filename or f"{likely_file}, or a temporary file"
            return (
                f"Error: {file}: cannot be written ({error.strerror}). "
                "Check the folder's free space, then run again."
            )
        error = error.__context__
    return None


def _start_log(path: str, echo: bool) -> None:
    # Or each line that finds no room in the log would print a traceback.
    logging.raiseExceptions = False
    terminal = logging.StreamHandler()
    terminal.setLevel(logging.INFO if echo else logging.WARNING)
    file = logging.FileHandler(path, mode="w", encoding="utf-8")
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.basicConfig(handlers=[terminal, file], format="%(message)s")
    logging.captureWarnings(True)
    log.setLevel(logging.INFO)


def _exit_tidily(number: int, _frame: object) -> NoReturn:
    """Exit by an exception, which removes half-written files. A second signal ends the job."""
    signal.signal(number, signal.SIG_DFL)
    sys.exit(128 + number)


def _peak_memory_mb() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    # In bytes on macOS, and in KiB elsewhere.
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6
