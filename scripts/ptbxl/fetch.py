import hashlib
from concurrent.futures import ThreadPoolExecutor

from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.receipts import write_receipt
from cardiodyn.records.physionet import Mirror
from cardiodyn.records.ptbxl import DATABASE, RELEASE, STATEMENTS, labelled_records


def main(job: Job) -> None:
    mirror = Mirror.at(job.config["source"], job.params.data_dir, RELEASE, job.config["download"])
    folder = mirror.fetch_file(DATABASE).parent
    mirror.fetch_file(STATEMENTS)
    records = labelled_records(folder, job.params.last_record).file
    with ThreadPoolExecutor(max(1, job.resources.downloads)) as pool:
        fetched = list(pool.map(lambda record: mirror.fetch_signals(record, None), records))
    # One digest of the files, joined in order, stands for 43,000 checksums.
    size, digest = 0, hashlib.sha256()
    for name in [DATABASE, STATEMENTS, *(name for files in fetched for name in files)]:
        content = (folder / name).read_bytes()
        size += len(content)
        digest.update(content)
    files = {f"{RELEASE}/*": {"bytes": size, "whole": True, "sha256": digest.hexdigest()}}
    write_receipt(job.output[0], {RELEASE: {"record": str(folder), "files": files}})


if __name__ == "__main__":
    run(main)
