from cardiodyn.evaluation.claims import claims_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.ordinal.claims import heart_claims, oscillator_claims


def main(job: Job) -> None:
    saved = {name: read_table(path) for name, path in job.input.items()}
    claims = heart_claims(saved["series"], saved["lecture"], saved["scores"])
    claims += oscillator_claims(saved["synchronisation"], saved["direction"])
    write_table(job.output[0], claims_table(claims, job.data), job.data)


if __name__ == "__main__":
    run(main)
