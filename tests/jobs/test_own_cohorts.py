import numpy as np
import pytest

from cardiodyn.errors import InputError
from cardiodyn.jobs.cohorts import CohortRegistry, dataset_for
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.own_files import open_own_file
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.records.cohort import read_cohort

TABLE = "file;subject;label;fs_hz;leads\nZoë's $(day) {1}.npy;a;x;250;2\nsub/04043.npy;b;y;128,5;\n"


@pytest.fixture
def table(tmp_path):
    (tmp_path / "sub").mkdir()
    for name in ("Zoë's $(day) {1}.npy", "sub/04043.npy"):
        np.save(tmp_path / name, np.random.default_rng(0).normal(size=(999, 2)))
    (tmp_path / "my.csv").write_text(TABLE, encoding="utf-8")
    return tmp_path / "my.csv"


def test_files_are_found_beside_the_table_and_get_safe_names(table):
    first, second = read_cohort(table, [])
    assert first.key.startswith("file/Zo_s_day_1_-")
    assert (first.hints.leads, second.hints.fs_hz) == (("2",), 128.5)
    assert second.file == table.parent / "sub/04043.npy"


def test_a_table_of_files_is_never_taken_for_simulated_or_for_physionet(table):
    config = read_yaml(ROOT / "config.yaml")
    assert dataset_for(config | {"cohort": str(table)}) == "own"
    assert dataset_for(config | {"cohort": "three-class-demo"}) == "demo"
    with pytest.raises(InputError, match="dataset=own"):
        CohortRegistry("excerpt").add("dde", str(table), signals=True, beats=False)


def test_a_changed_file_is_noticed_and_no_annotations_are_asked_for(table):
    registry = CohortRegistry("own")
    cohort = registry.add("dde", str(table), signals=True, beats=True, ends=True)
    assert [path.split(".", 1)[1] for path in cohort.receipts()] == ["signals.json"]
    before = registry.file(cohort.table[1].key)
    np.save(table.parent / "sub/04043.npy", np.zeros((5, 2)))
    assert registry.file(cohort.table[1].key) != before


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TABLE.replace("04043", "4043"), "line 3.*A spreadsheet drops leading zeros: write 04043"),
        ("database,record,subject,label\nafdb,4043,a,x\n", "drops leading zeros: write 04043"),
        (TABLE + "./sub/../sub/04043.npy;c;y;;\n", "line 4.*belongs to 'b'"),
        (TABLE.replace("fs_hz", "fs"), "Did you mean 'fs_hz'"),
    ],
)
def test_a_fault_is_refused_before_any_work(table, text, message):
    table.write_text(text, encoding="utf-8")
    with pytest.raises(InputError, match=message):
        CohortRegistry("own").add("dde", str(table), signals=True, beats=False)


def test_a_missing_rate_points_to_the_column(table):
    with pytest.raises(InputError, match="columns, such as fs_hz"):
        open_own_file(table.parent / "sub/04043.npy", {})
