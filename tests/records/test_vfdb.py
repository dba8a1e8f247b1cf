"""vfdb: rhythms without beats, and no published list of checksums."""

import pandas as pd
import pytest

from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.layout import WORKFLOW
from cardiodyn.jobs.receipts import entry, write_receipt
from cardiodyn.records.beats import VF_RHYTHMS
from cardiodyn.records.wfdb_files import read_beats

RELEASE = "vfdb/1.0.0"


def test_each_stretch_holds_its_onset_with_a_minute_on_both_sides(physionet):
    table = pd.read_csv(WORKFLOW / "cohorts/vf-onsets.tsv", sep="\t", comment="#")
    assert len(table) == 4
    for row in table.itertuples():
        beats = read_beats(physionet / RELEASE / str(row.record), "atr")
        inside = [
            (start_s, end_s)
            for start_s, end_s in beats.episodes(*VF_RHYTHMS)
            if end_s > row.start_s and start_s < row.stop_s
        ]
        [(onset_s, end_s)] = inside
        assert onset_s == pytest.approx(row.note_onset_s, abs=0.05)
        assert row.start_s + 60 <= onset_s <= row.stop_s - 60
        assert end_s >= row.stop_s


def test_a_record_without_beats_is_read_to_its_end(physionet, tmp_path):
    receipts = [str(tmp_path / f"424.{kind}.json") for kind in ("signals", "beats")]
    files = entry(physionet, RELEASE, "424", {"424.hea": None}) | {"annotators": ["atr"]}
    for receipt in receipts:
        write_receipt(receipt, {"vfdb/424": files}, False)
    settings = {"fs_hz": 250, "length_s": 300, "train_every_s": 300, "leads": None}
    [(_, tiling)] = Records(receipts).tilings({"vfdb/424": [(0, None)]}, settings)
    assert len(tiling.starts_s) == 7
