from functools import partial

from cardiodyn.comparison.predictions import write_results
from cardiodyn.jobs.cohort_inputs import fit_in_windows, open_cohort, open_moments
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.classifiers import make_classifiers
from cardiodyn.studies.compare.experiments import with_shuffled_labels


def main(job: Job) -> None:
    given, cohort = job.params, open_cohort(job)
    classifiers, fit = make_classifiers(given.classifiers), partial(fit_in_windows, job, cohort)
    shuffled = with_shuffled_labels(
        cohort, open_moments(job), fit, given.dde, classifiers, given.shuffles, given.seed
    )
    write_results(job.output[0], shuffled)


if __name__ == "__main__":
    run(main)
