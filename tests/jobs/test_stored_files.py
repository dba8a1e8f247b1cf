import numpy as np
import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from cardiodyn.errors import InputError
from cardiodyn.storage.arrays import read_arrays, write_arrays
from cardiodyn.storage.atomic import replacing
from cardiodyn.storage.json_files import read_json, write_json
from cardiodyn.storage.tables import read_table, remove_lone_row_counts, write_table

TABLE = pd.DataFrame(
    {
        "record": ["00", "04043", "100", "7", "8"],
        "label": ["=1+1", "NA", "'quoted", "a\tb", "-2+3"],
        "value": [-1.5, np.nan, 1e-9, 0, 1],
    }
)


def test_no_name_costs_a_table_a_row(tmp_path):
    names = ['"open', "#12", "two\nlines", "old\rmac", 'shut"', " ", "\x1a", "last"]
    write_table(tmp_path / "t.tsv", pd.DataFrame({"subject": names}), "simulated")
    assert read_table(tmp_path / "t.tsv")["subject"].tolist() == names


def test_text_stays_text_in_a_table(tmp_path):
    write_table(tmp_path / "t.tsv", TABLE, "simulated")
    assert_frame_equal(read_table(tmp_path / "t.tsv"), TABLE.assign(data="simulated"))
    assert "\t'=1+1\t-1.5\tsimulated\n" in (tmp_path / "t.tsv").read_text()


@pytest.mark.parametrize(
    ("write", "read"),
    [
        (lambda path: write_table(path, TABLE, "simulated"), read_table),
        (lambda path: write_arrays(path, a=np.arange(999.0)), read_arrays),
        (lambda path: write_json(path, {"a": list(range(99))}), read_json),
    ],
)
@pytest.mark.parametrize("kept", [0, 0.5, 0.97])
def test_a_truncated_file_is_refused(tmp_path, write, read, kept):
    write(path := tmp_path / "file")
    path.write_bytes(path.read_bytes()[: int(kept * path.stat().st_size)])
    with pytest.raises(InputError, match=r"file: is missing or damaged.*Delete it"):
        read(path)


def test_a_table_cut_at_the_end_of_a_line_is_refused(tmp_path):
    write_table(path := tmp_path / "t.tsv", TABLE, "simulated")
    remove_lone_row_counts(tmp_path)
    path.write_text("".join(path.read_text().splitlines(keepends=True)[:-1]))
    with pytest.raises(InputError, match="cut short"):
        read_table(path)


def test_a_flipped_bit_in_an_array_is_noticed(tmp_path):
    write_arrays(path := tmp_path / "a.npz", a=np.zeros(999))
    content = bytearray(path.read_bytes())
    content[4000] ^= 1
    path.write_bytes(content)
    with pytest.raises(InputError, match="damaged"):
        read_arrays(path)


def test_a_later_format_is_refused_and_pickle_is_never_loaded(tmp_path):
    (tmp_path / "a.json").write_text('{"format_version": 99}')
    np.savez(tmp_path / "a.npz", format_version=99)
    np.savez(tmp_path / "b.npz", format_version=1, a=np.array([{}]))
    for read, name, message in [
        (read_json, "a.json", "Upgrade"),
        (read_arrays, "a.npz", "Upgrade"),
        (read_arrays, "b.npz", "damaged"),
    ]:
        with pytest.raises(InputError, match=message):
            read(tmp_path / name)


def test_a_failed_write_leaves_the_old_file(tmp_path):
    def fill_the_disk():
        with replacing(tmp_path / "t") as temporary:
            temporary.write_text("half")
            raise OSError(28, "No space left on device")

    (tmp_path / "t").write_text("old")
    with pytest.raises(InputError, match="No space left"):
        fill_the_disk()
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("t", "old")]


def test_a_whole_table_without_its_origin_is_not_called_damaged(tmp_path):
    (tmp_path / "rates.tsv").write_text("record\trate_bpm\n100\t75\n")
    with pytest.raises(InputError, match=r"has no column `data`.*write_table"):
        read_table(tmp_path / "rates.tsv")


def test_a_table_that_is_written_in_parts_has_the_same_bytes(tmp_path, monkeypatch):
    write_table(tmp_path / "whole.tsv", TABLE, "simulated")
    monkeypatch.setattr("cardiodyn.storage.tables._CELLS_AT_A_TIME", 5)
    write_table(tmp_path / "parts.tsv", TABLE, "simulated")
    assert (tmp_path / "parts.tsv").read_bytes() == (tmp_path / "whole.tsv").read_bytes()
