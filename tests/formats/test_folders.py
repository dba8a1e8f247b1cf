import pytest

from cardiodyn.errors import InputError
from cardiodyn.records.files import list_folder

RECORDINGS = {
    "100.csv": "",
    "100.hea": "100 2 360\n100.dat 212\nother_name.d1 212\n",
    "A1.hea": "A1 1 300\nA1.mat 16+24\n",
    "a.csv.gz": "",
    "alone.atr": "",
    "broken.hea": "?",
    "export.mat": "",
    "ward/long.hea": "long/2 1 125 20\nlong_1 10\n~ 10\n",
    "ward/night.EDF": "",
}
PARTS = ["100.dat", "100.atr", "other_name.d1", "A1.mat", "broken.dat", "export.info"]
PARTS += ["ward/long_1.hea", "ward/long_1.dat"]
OTHERS = ["100.pu0", "100.xml", "a.tar.gz", ".hidden.csv"]
OTHERS += ["~$sheet.xlsx", "plot.PNG", "RECORDS", "REFERENCE-v3.csv"]


def test_each_recording_is_listed_once_and_the_rest_is_passed_over(tmp_path):
    for name in [*RECORDINGS, *PARTS, *OTHERS, ".git/r.csv"]:
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(RECORDINGS.get(name, ""))
    (tmp_path / "linked").symlink_to("ward")
    listing = list_folder(tmp_path)
    assert listing.recordings == [tmp_path / name for name in RECORDINGS]
    assert listing.passed_over == sorted(tmp_path / name for name in [*OTHERS, ".git", "linked"])


def test_a_folder_that_is_absent_is_named(tmp_path):
    with pytest.raises(InputError, match="absent: cannot be listed"):
        list_folder(tmp_path / "absent")
