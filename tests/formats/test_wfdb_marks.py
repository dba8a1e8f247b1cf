"""Our reader of WFDB annotation files, against the wfdb package."""

import numpy as np
import pytest
import wfdb
from hypothesis import given
from hypothesis import strategies as st
from wfdb.io.annotation import ann_label_table, interpret_defintion_annotations

from cardiodyn.errors import InputError
from cardiodyn.records.beats import BEAT_SYMBOLS
from cardiodyn.records.files import open_file
from cardiodyn.records.formats.wfdb.marks import read_marks

NORMAL, COMMENT, SKIP, TEXT = 1, 22, 59, 63
END = b"\0\0"


def word(code, number=0):
    return (code * 1024 + number).to_bytes(2, "little")


def text(content):
    return word(TEXT, len(content)) + content.encode() + b"\0" * (len(content) % 2)


def assert_equal_to_wfdb(path):
    ours = read_marks(path)
    theirs = wfdb.rdann(str(path.with_suffix("")), path.suffix[1:])
    marks = list(zip(theirs.sample, theirs.symbol, theirs.aux_note, strict=True))
    beats = [(sample, symbol) for sample, symbol, _ in marks if symbol in BEAT_SYMBOLS]
    assert list(zip(ours.beat_samples, ours.beat_symbols, strict=True)) == beats
    assert ours.texts == [(sample, note) for sample, _, note in marks if note]
    return ours


MARK = st.tuples(
    st.integers(1, 2000) | st.integers(1, 2**26),
    st.sampled_from(list(ann_label_table.symbol[1:])),
    # These bytes look like a beat, a long step and a text.
    st.text("(AF\x04\xec\xfc", max_size=7),
    st.integers(0, 5),
)


@given(st.lists(MARK, min_size=1, max_size=30), st.sampled_from([None, 250, 128.5]))
def test_what_the_wfdb_package_writes_comes_back(tmp_path_factory, marks, fs_hz):
    folder = tmp_path_factory.mktemp("marks")
    steps, symbols, notes, fields = map(list, zip(*marks, strict=True))
    others = {name: np.array(fields) for name in ("subtype", "chan", "num")}
    samples = np.cumsum(steps)
    wfdb.wrann("r", "atr", samples, symbols, aux_note=notes, fs=fs_hz, write_dir=folder, **others)
    assert assert_equal_to_wfdb(folder / "r.atr").fs_hz == fs_hz


def test_every_code_and_a_files_own_definitions(tmp_path):
    symbols = list(ann_label_table.symbol[1:])
    wfdb.wrann("r", "atr", np.arange(1, len(symbols) + 1), symbols, write_dir=tmp_path)
    assert set(assert_equal_to_wfdb(tmp_path / "r.atr").beat_symbols) == set(BEAT_SYMBOLS)

    notes = ["## annotation type definitions", "1 z Not a beat", "42 V Mine"]
    preamble = b"".join(word(COMMENT) + text(note) for note in [*notes, "## end of definitions"])
    (tmp_path / "r.atr").write_bytes(preamble + word(NORMAL, 5) + word(42, 5) + END)
    assert list(assert_equal_to_wfdb(tmp_path / "r.atr").beat_samples) == [10]


@pytest.mark.parametrize(
    "name", ["mitdb/1.0.0/208.atr", "aftdb/1.0.0/learning-set/n01.qrs", "vfdb/1.0.0/426.atr"]
)
def test_real_files_equal_the_wfdb_package(physionet, name):
    assert_equal_to_wfdb(physionet / name)


@pytest.mark.parametrize(
    "notes",
    [
        ["## exported by MyTool 1.2", "## time resolution: 500"],
        ["## time resolution: 500", "## time resolution: 500"],
        ["## time resolution: 500", "## annotation type definitions", "not one"],
    ],
)
def test_notes_that_the_wfdb_package_does_not_know_are_passed_over(tmp_path, notes):
    preamble = b"".join(word(COMMENT) + text(note) for note in notes)
    (tmp_path / "r.atr").write_bytes(preamble + word(NORMAL, 400) * 3 + END)
    beats = open_file(tmp_path / "r.atr")
    assert (beats.fs_hz, list(beats.samples)) == (500, [400, 800, 1200])


def test_the_wfdb_package_never_gets_past_such_a_note():
    class Impatient(list):
        looks = 0

        def __getitem__(self, index):
            self.looks += 1
            if self.looks > 1000:
                raise TimeoutError
            return super().__getitem__(index)

    with pytest.raises(TimeoutError):
        interpret_defintion_annotations({0}, Impatient(["## exported by MyTool 1.2"]))


@pytest.mark.parametrize(
    "raw",
    [
        b"",
        word(NORMAL, 5),
        word(NORMAL, 5) + b"\0" + END,
        word(NORMAL, 5) + word(SKIP) + END,
        word(NORMAL, 5) + word(TEXT, 20) + b"(A" + END,
        text("(AFIB") + END,
    ],
)
def test_a_broken_file_is_refused(tmp_path, raw):
    (tmp_path / "r.atr").write_bytes(raw)
    with pytest.raises(InputError, match=r"r\.atr: not a whole WFDB annotation file"):
        read_marks(tmp_path / "r.atr")


def test_a_file_may_hold_no_marks(tmp_path):
    (tmp_path / "r.atr").write_bytes(END)
    assert len(read_marks(tmp_path / "r.atr").beat_samples) == 0
