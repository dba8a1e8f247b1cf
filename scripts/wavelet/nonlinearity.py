from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.wavelet.nonlinearity import SurrogateTest, run_tests
from cardiodyn.studies.wavelet.people import Sampling, read_people


def main(job: Job) -> None:
    params = job.params
    sampling = Sampling(**params.sampling)
    people = read_people(Records(job.input).stretches(params.rows), sampling)
    test = SurrogateTest(sampling.fs_hz, params.bins, params.surrogates)
    table, ami = run_tests(people, test, params.seed)
    write_table(job.output.table, table, job.data)
    write_arrays(job.output.surrogates, ami=ami, segment_s=sampling.segment_s)


if __name__ == "__main__":
    run(main)
