from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ordinal import classify
from cardiodyn.studies.ordinal.controls import controls_table


def main(job: Job) -> None:
    features = read_arrays(job.input[0])
    tests = classify.rank_tests(features)
    tried = classify.learners(features["names"].tolist(), job.params.pairs, job.params.svm_penalty)
    write_table(job.output.tests, tests, job.data)
    write_table(job.output.ranking, classify.ranking_table(features, tests), job.data)
    write_table(job.output.lecture, classify.lecture_table(features, tests), job.data)
    write_table(job.output.scores, classify.scores_table(features, tried), job.data)
    write_table(job.output.margins, classify.margins_table(features, tried), job.data)
    controls = controls_table(
        features, job.params.svm_penalty, job.params.shuffles, job.params.seed
    )
    write_table(job.output.controls, controls, job.data)


if __name__ == "__main__":
    run(main)
