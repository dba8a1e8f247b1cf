from cardiodyn.evaluation.claims import claims_table, findings_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.ordinal.claims import findings, heart_claims
from cardiodyn.studies.ordinal.signal_claims import (
    direction_claim,
    fluctuation_claim,
    synchronisation_claim,
)


def main(job: Job) -> None:
    saved = {name: read_table(path) for name, path in job.input.items()}
    claims = [
        *heart_claims(saved["controls"], saved["series"]),
        fluctuation_claim(saved["fluctuation"]),
        synchronisation_claim(saved["synchronisation"]),
        direction_claim(saved["direction"]),
    ]
    sentences = findings(saved["controls"], saved["series"])
    write_table(job.output.claims, claims_table(claims, job.data), job.data)
    write_table(job.output.findings, findings_table(claims[0], sentences, job.data), job.data)


if __name__ == "__main__":
    run(main)
