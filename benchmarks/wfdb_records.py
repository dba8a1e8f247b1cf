"""Reading WFDB records as the studies do, against the wfdb package, on simulated files."""

import tempfile
from pathlib import Path

from timing import cpu_seconds, processor

# isort: split
import numpy as np
import wfdb

from cardiodyn.records.wfdb_files import open_wfdb, read_beats, read_header

FS_HZ = 250
WINDOW_SAMPLES = 300 * FS_HZ
N_WINDOWS = 12
N_SHORT_RECORDS = 200
N_BEATS = 100_000


def compare(what: str, ours_s: float, peer: str, peer_s: float) -> None:
    times = f"{ours_s * 1e3:.3g} ms, {peer} {peer_s * 1e3:.3g} ms"
    print(f"{what}: {times}: {peer_s / ours_s:,.1f} times faster")


def write(folder: Path, storage: str, n_samples: int, n_leads: int) -> Path:
    waves = 300 * np.sin(np.arange(n_samples) / 40)[:, None]
    noise = np.random.default_rng(0).normal(0, 10, (n_samples, n_leads))
    wfdb.wrsamp(
        "r",
        FS_HZ,
        units=["mV"] * n_leads,
        sig_name=["II", "V1"][:n_leads],
        d_signal=(waves + noise).astype(int),
        fmt=[storage] * n_leads,
        adc_gain=[200] * n_leads,
        baseline=[0] * n_leads,
        write_dir=str(folder),
    )
    return folder / "r"


def windows(folder: Path, storage: str) -> None:
    record = write(folder, storage, N_WINDOWS * WINDOW_SAMPLES, n_leads=2)
    spans = [(i * WINDOW_SAMPLES, (i + 1) * WINDOW_SAMPLES) for i in range(N_WINDOWS)]
    recording = open_wfdb(record)
    ours_s = cpu_seconds(lambda: [recording.read(*span).shape for span in spans])
    peer_s = cpu_seconds(lambda: [wfdb.rdrecord(str(record), *span).sig_len for span in spans])
    what = f"5 minutes of two leads in format {storage}"
    compare(what, ours_s / N_WINDOWS, "wfdb.rdrecord", peer_s / N_WINDOWS)


def short_records(folder: Path) -> None:
    records = [write(folder, "16", 30 * FS_HZ, n_leads=1)] * N_SHORT_RECORDS
    ours_s = cpu_seconds(lambda: [open_wfdb(record).read_s().shape for record in records])
    peer_s = cpu_seconds(lambda: [wfdb.rdrecord(str(record)).sig_len for record in records])
    compare("Opening and reading 30 s", ours_s / len(records), "rdrecord", peer_s / len(records))
    ours_s = cpu_seconds(lambda: [read_header(record) for record in records])
    peer_s = cpu_seconds(lambda: [wfdb.rdheader(str(record)) for record in records])
    compare("A header", ours_s / len(records), "wfdb.rdheader", peer_s / len(records))


def beats(folder: Path) -> None:
    samples = 200 * np.arange(1, N_BEATS + 1)
    wfdb.wrann("r", "atr", samples, ["N"] * N_BEATS, fs=FS_HZ, write_dir=str(folder))
    ours_s = cpu_seconds(lambda: read_beats(folder / "r", "atr"))
    peer_s = cpu_seconds(lambda: wfdb.rdann(str(folder / "r"), "atr"), repeats=2)
    compare("A day of beats", ours_s, "wfdb.rdann", peer_s)


if __name__ == "__main__":
    print(f"CPU time on one core of: {processor()}")
    with tempfile.TemporaryDirectory() as scratch:
        windows(Path(scratch), "212")
        windows(Path(scratch), "16")
        short_records(Path(scratch))
        beats(Path(scratch))
