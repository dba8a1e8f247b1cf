from cardiodyn.evaluation.claims import claims_table, findings_table
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.tables import read_table, write_table
from cardiodyn.studies.wavelet.claims import claims, finding_sentences
from cardiodyn.studies.wavelet.separation import separation_table


def main(job: Job) -> None:
    params = job.params
    tables = {name: read_table(path) for name, path in job.input.items()}
    separation = separation_table(tables["ellipsoids"], tables["embedding"])
    rows = list(claims(tables, params.level, params.shuffles, params.seed))
    findings = findings_table(rows[0], finding_sentences(separation), job.data)
    write_table(job.output.separation, separation, job.data)
    write_table(job.output.claims, claims_table(rows, job.data), job.data)
    write_table(job.output.findings, findings, job.data)


if __name__ == "__main__":
    run(main)
