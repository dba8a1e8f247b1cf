from pathlib import Path

from cardiodyn.data_labels import SIMULATED
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.provenance import describe
from cardiodyn.storage.json_files import write_json


def main(job: Job) -> None:
    path = Path(job.output[0])
    study, receipts = job.wildcards.study, job.input.receipts
    content = describe(study, job.params.settings, receipts, path.parent, job.params.names)
    # A study that reads no record simulates its data, in every data set.
    write_json(path, {"data": job.data if job.input.receipts else SIMULATED, **content})


if __name__ == "__main__":
    run(main)
