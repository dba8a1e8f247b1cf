from pathlib import Path

from cardiodyn.jobs.inputs import open_own_file
from cardiodyn.jobs.job import Job, log, run
from cardiodyn.jobs.receipts import checksum
from cardiodyn.records.files import files_of
from cardiodyn.storage.json_files import write_json


def main(job: Job) -> None:
    path, hints = Path(job.params.file["path"]), job.params.file["hints"]
    for note in open_own_file(path, hints).notes:
        log.warning("%s: %s", path, note)
    files = {f"file/{job.wildcards.record}/{f.name}": checksum(f, None) for f in files_of(path)}
    write_json(job.output[0], {"record": str(path), "hints": hints, "files": files})


if __name__ == "__main__":
    run(main)
