import pandas as pd

from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ode.classify import WITH_BASELINES, classify
from cardiodyn.studies.ode.controls import control_counts
from cardiodyn.studies.ode.features import usable_beats
from cardiodyn.studies.ode.scores import summary, table_1


def main(job: Job) -> None:
    beats = usable_beats(pd.DataFrame(read_arrays(job.input[0])))
    counts = classify(beats, job.params.classifiers, job.params.seed, WITH_BASELINES)
    write_table(job.output.counts, counts, job.data)
    write_table(job.output.within_record, table_1(counts, "within_record"), job.data)
    write_table(job.output.held_out, table_1(counts, "held_out"), job.data)
    write_table(job.output.summary, summary(counts, job.params.seed), job.data)
    controls = control_counts(beats, job.params.classifiers, job.params.seed)
    write_table(job.output.controls, controls, job.data)


if __name__ == "__main__":
    run(main)
