from pathlib import Path
from string import digits

from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.receipts import write_receipt
from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_writer import write_wfdb


def main(job: Job) -> None:
    record = job.wildcards.record
    condition = record.rstrip(digits)
    person = int(record.removeprefix(condition))
    # The two rates of the real databases, but unrelated to the class.
    fs_hz = 128 if person % 2 else 250
    recording, beats = simulate(condition, person, job.params.duration_s, fs_hz, job.params.seed)
    folder = Path(job.output.signals).parent
    write_wfdb(folder, recording, beats, comment="Simulated by cardiodyn: not a real person.")
    where = folder.parent, folder.name, record
    write_receipt(job.output.signals, *where, {f"{record}.hea": None, f"{record}.dat": None})
    write_receipt(job.output.beats, *where, {f"{record}.atr": None}, annotators=["atr"])


if __name__ == "__main__":
    run(main)
