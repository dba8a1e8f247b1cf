"""The memory and the time that a job asks of a cluster."""

import logging
from collections.abc import Callable

from cardiodyn.jobs.cohorts import OWN

# The most memory in MB, and time in minutes, that any job needs on these data, with a margin.
_MOST = {"demo": (2000, 10), "excerpt": (4000, 60)}
_MOST_ON_A_SMALL_COHORT = 2000, 15
_SMALL_RECORDS, _SMALL_HOURS = 500, 100
_DAY_MIN = 24 * 60
# How the plugins for Slurm and for other schedulers report a refusal.
_REFUSALS = ("sbatch failed", "Error submitting jobscript")


class Requests:
    """Turns what a rule needs on the largest data into what it asks for in this run.

    ``n_records`` and ``hours`` are the size of the run's cohort.
    """

    def __init__(self, dataset: str, n_records: int, hours: float) -> None:
        self._most = _MOST.get(dataset)
        if dataset == OWN and n_records <= _SMALL_RECORDS and hours <= _SMALL_HOURS:
            self._most = _MOST_ON_A_SMALL_COHORT
        self._was_refused = False

    def needs(
        self, mem_mb: int = 1000, minutes: int = 5
    ) -> dict[str, Callable[[object, int], int]]:
        """A rule's resources. Each retry doubles them, though the time stops at a day."""
        if self._most:
            mem_mb, minutes = min(mem_mb, self._most[0]), min(minutes, self._most[1])
        return {
            "mem_mb": lambda wildcards, attempt: mem_mb * self._growth(attempt),
            "runtime": lambda wildcards, attempt: min(minutes * self._growth(attempt), _DAY_MIN),
        }

    def notice_refusal(self, record: logging.LogRecord) -> bool:
        """A filter for Snakemake's log. Once the scheduler has refused a job, no request grows."""
        said = str(vars(record)) if record.levelno >= logging.ERROR else ""
        if any(words in said for words in _REFUSALS):
            self._was_refused = True
        return True

    def _growth(self, attempt: int) -> int:
        return 1 if self._was_refused else 2 ** (attempt - 1)
