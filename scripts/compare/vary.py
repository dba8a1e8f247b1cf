from functools import partial

import numpy as np

from cardiodyn.comparison.predictions import write_results
from cardiodyn.jobs.cohort_inputs import open_cohort
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.jobs.tilings import open_tilings
from cardiodyn.pipelines.classifiers import make_classifiers
from cardiodyn.studies.compare.changed_signals import (
    passed_through,
    shortened,
    with_changed_signals,
)


def main(job: Job) -> None:
    cohort, value = open_cohort(job), float(job.wildcards.value)
    if job.wildcards.unit == "Hz":
        change = partial(passed_through, fs_hz=value)
    elif value < np.median(cohort.columns["length_s"]):
        change = partial(shortened, length_s=value)
    else:
        log.info("Skipped, as most of the whole recordings last no longer than %g s.", value)
        write_results(job.output[0], {})
        return
    tilings, classifiers = partial(open_tilings, job), make_classifiers(job.params.classifiers)
    searched, dde, use_size = set(job.params.searched), job.params.dde, job.params.use_size
    found = with_changed_signals(cohort, tilings, change, searched, dde, classifiers, use_size)
    write_results(job.output[0], found)


if __name__ == "__main__":
    run(main)
