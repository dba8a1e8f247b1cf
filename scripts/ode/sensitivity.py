import pandas as pd

from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.ode_inputs import open_leads
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.ode.features import usable_beats
from cardiodyn.studies.ode.sensitivity import reading_row, sensitivity
from cardiodyn.studies.ode.settings import all_readings


def main(job: Job) -> None:
    params = job.params
    own, *others = all_readings(params.reading, params.alternatives)
    beats = usable_beats(pd.DataFrame(read_arrays(job.input.beats)))
    rows = [reading_row(own, beats, read_table(job.input.counts))]
    rows += sensitivity(open_leads(job), others, params.fitting, params.classifiers, params.seed)
    write_table(job.output[0], pd.DataFrame(rows), job.data)


if __name__ == "__main__":
    run(main)
