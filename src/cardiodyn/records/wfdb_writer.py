"""Write a recording as WFDB files, a piece at a time."""

from pathlib import Path

import numpy as np
import wfdb

from cardiodyn.records.beats import Beats
from cardiodyn.records.recording import Recording
from cardiodyn.storage.atomic import replacing

_STEPS_PER_MV = 200
_MISSING = -32768
_PIECE_S = 600


def write_wfdb(folder: Path, recording: Recording, beats: Beats, comment: str) -> None:
    """Write ``.dat`` (format 16, from millivolts), ``.hea`` and ``.atr``."""
    name, n_leads = recording.name, len(recording.leads)
    piece = round(_PIECE_S * recording.fs_hz)
    sums = np.zeros(n_leads, dtype=np.int64)
    with replacing(folder / f"{name}.dat") as temporary, temporary.open("wb") as file:
        for start in range(0, recording.n_samples, piece):
            signals = recording.read(start, min(start + piece, recording.n_samples))
            steps = np.clip(np.round(signals.T * _STEPS_PER_MV), _MISSING + 1, -_MISSING - 1)
            digital = np.nan_to_num(steps, nan=_MISSING).astype("<i2")
            if start == 0:
                initial = digital[0].tolist()
            sums += digital.sum(axis=0)
            file.write(digital.tobytes())
    header = wfdb.Record(
        record_name=name,
        n_sig=n_leads,
        fs=recording.fs_hz,
        sig_len=recording.n_samples,
        file_name=[f"{name}.dat"] * n_leads,
        fmt=["16"] * n_leads,
        adc_gain=[_STEPS_PER_MV] * n_leads,
        baseline=[0] * n_leads,
        units=["mV"] * n_leads,
        init_value=initial,
        checksum=sums.astype(np.int16).tolist(),
        sig_name=list(recording.leads),
        comments=[comment],
    )
    header.set_defaults()
    header.wrheader(write_dir=str(folder))

    marks = [(round(time_s * beats.fs_hz), "+", f"({rhythm}") for time_s, rhythm in beats.rhythms]
    marks += [(int(s), str(y), "") for s, y in zip(beats.samples, beats.symbols, strict=True)]
    samples, symbols, notes = map(list, zip(*sorted(marks), strict=True))
    wfdb.wrann(name, "atr", np.array(samples), symbols, aux_note=notes, write_dir=str(folder))
