import pytest

from cardiodyn.errors import InputError
from cardiodyn.records.files import recordings_in

RECORDINGS = {
    "100.csv": "",
    "100.hea": "100 2 360\n100.dat 212\nother_name.d1 212\n",
    "A1.hea": "A1 1 300\nA1.mat 16+24\n",
    "alone.atr": "",
    "broken.hea": "?",
    "export.mat": "",
    "ward/long.hea": "long/2 1 125 20\nlong_1 10\n~ 10\n",
    "ward/night.EDF": "",
}
PARTS = ["100.dat", "100.atr", "100.pu0", "other_name.d1", "A1.mat", "broken.dat", "export.info"]
PARTS += ["ward/long_1.hea", "ward/long_1.dat"]
OTHERS = [".hidden.csv", ".git/r.csv", "~$sheet.xlsx", "plot.PNG", "RECORDS", "REFERENCE-v3.csv"]


def test_each_recording_is_listed_once(tmp_path):
    for name in [*RECORDINGS, *PARTS, *OTHERS]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(RECORDINGS.get(name, ""))
    assert recordings_in(tmp_path) == [tmp_path / name for name in RECORDINGS]


def test_a_folder_that_is_absent_is_named(tmp_path):
    with pytest.raises(InputError, match="absent: cannot be listed"):
        recordings_in(tmp_path / "absent")
