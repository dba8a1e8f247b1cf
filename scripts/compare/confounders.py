from cardiodyn.comparison.predictions import write_results
from cardiodyn.jobs.cohort_inputs import open_cohort, open_winners
from cardiodyn.jobs.job import Job, run
from cardiodyn.pipelines.classifiers import Logistic
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.studies.compare import experiments


def main(job: Job) -> None:
    cohort = experiments.with_made_up_families(open_cohort(job), job.params.seed)
    logistic, winners = Logistic(**job.params.logistic), open_winners(job)
    write_results(job.output.made_up, experiments.with_made_up_features(cohort, logistic))
    has_covariates = COVARIATES in cohort.columns
    added = experiments.with_covariates(cohort, winners, logistic) if has_covariates else {}
    write_results(job.output.added, added)
    write_results(job.output.sites, experiments.with_sites_held_out(cohort, winners, logistic))


if __name__ == "__main__":
    run(main)
