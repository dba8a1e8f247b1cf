from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.wavelet.embedding import Embedding, lorenz_table, reconstruct
from cardiodyn.studies.wavelet.nonlinearity import SurrogateTest
from cardiodyn.studies.wavelet.people import Sampling, read_people


def main(job: Job) -> None:
    params = job.params
    sampling = Sampling(**params.sampling)
    people = read_people(Records(job.input).stretches(params.rows), sampling)
    embedding = Embedding(params.bins, params.max_delay_samples, params.false_neighbours)
    table, examples = reconstruct(people, embedding, params.seed)
    test = SurrogateTest(sampling.fs_hz, params.bins, params.surrogates)
    lorenz = lorenz_table(examples["signals"].shape[1], embedding, test, params.seed)
    write_table(job.output.lorenz, lorenz, SIMULATED)
    write_table(job.output.segments, table, job.data)
    write_table(job.output.table, table[table["segment"] == 0].drop(columns="segment"), job.data)
    write_arrays(
        job.output.examples,
        **examples,
        fs_hz=sampling.fs_hz,
        threshold=params.false_neighbours["threshold"],
    )


if __name__ == "__main__":
    run(main)
