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
    searched = set(job.params.searched)
    found = with_changed_signals(cohort, tilings, change, searched, job.params.dde, classifiers)
    write_results(job.output[0], found)


if __name__ == "__main__":
    run(main)
