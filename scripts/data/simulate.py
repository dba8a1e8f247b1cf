from pathlib import Path
from string import digits

from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.receipts import entry, write_receipt
from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_writer import write_wfdb


def main(job: Job) -> None:
    folder, signals, annotations = Path(job.params.folder), {}, {}
    for key in job.params.records:
        database, _, record = key.partition("/")
        condition = record.rstrip(digits)
        person = int(record.removeprefix(condition))
        # The two rates of the real databases, but unrelated to the class.
        fs_hz = 128 if person % 2 else 250
        recording, beats = simulate(
            condition, person, job.params.duration_s, fs_hz, job.params.seed
        )
        write_wfdb(
            folder / database, recording, beats, "Simulated by cardiodyn: not a real person."
        )
        where = folder, database, record
        signals[key] = entry(*where, {f"{record}.hea": None, f"{record}.dat": None})
        annotations[key] = entry(*where, {f"{record}.atr": None}) | {"annotators": ["atr"]}
    write_receipt(job.output.signals, signals, job.params.single)
    write_receipt(job.output.beats, annotations, job.params.single)


if __name__ == "__main__":
    run(main)
