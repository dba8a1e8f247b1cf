from functools import partial

import numpy as np

from cardiodyn.jobs.compare_inputs import open_cohort, temporary_store
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.studies.compare.experiments import with_changed_signals
from cardiodyn.studies.compare.features import passed_through, shortened


def main(job: Job) -> None:
    cohort = open_cohort(job)
    value = float(job.wildcards.value)
    if job.wildcards.unit == "Hz":
        change = partial(passed_through, fs_hz=value)
    elif value < np.median(cohort.windows["length_s"]):
        change = partial(shortened, length_s=value)
    else:
        log.info("Skipped, as most of the whole recordings last no longer than %g s.", value)
        write_arrays(job.output[0])
        return
    with temporary_store() as store:
        found = with_changed_signals(cohort, change, job.params.dde, job.params.logistic, store)
    write_arrays(job.output[0], **found)


if __name__ == "__main__":
    run(main)
