from cardiodyn.evaluation.claims import claims_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.wavelet.claims import claims
from cardiodyn.studies.wavelet.separation import separation_table


def main(job: Job) -> None:
    embedding, ellipsoids = read_table(job.input.embedding), read_table(job.input.ellipsoids)
    separation = separation_table(ellipsoids, embedding)
    rows = claims(read_table(job.input.nonlinearity), embedding, ellipsoids, separation)
    write_table(job.output.separation, separation, job.data)
    write_table(job.output.claims, claims_table(rows, job.data), job.data)


if __name__ == "__main__":
    run(main)
