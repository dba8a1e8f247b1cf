from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ordinal.oscillators import direction_table, portraits, synchronisation_table


def main(job: Job) -> None:
    synchronisation = synchronisation_table(job.params.roessler, job.params.seed)
    direction = direction_table(job.params.roessler, job.params.seed)
    write_table(job.output.synchronisation, synchronisation, SIMULATED)
    write_table(job.output.direction, direction, SIMULATED)
    write_arrays(job.output.portraits, **portraits(job.params.roessler, job.params.seed))


if __name__ == "__main__":
    run(main)
