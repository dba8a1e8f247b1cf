import h5py
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.io import savemat

from cardiodyn.errors import InputError
from cardiodyn.records.files import Hints, ecg_leads, open_file
from cardiodyn.records.formats import limits

TIMES_S = np.arange(1280) / 128


def write_v73(path, variables):
    """As MATLAB does: the axes reversed, text as 16-bit numbers, and cells as references."""

    def write(group, name, value):
        if isinstance(value, dict):
            node = group.create_group(name)
            for field, item in value.items():
                write(node, field, item)
            return node
        array = np.atleast_2d(value)
        kind = {"U": "char", "O": "cell"}.get(array.dtype.kind, "double")
        if kind == "char":
            width = max(map(len, array.ravel()))
            array = np.array([[ord(c) for c in row.ljust(width)] for row in array.ravel()], "u2")
        if kind == "cell":
            store = group.file.require_group("#refs#")
            references = [write(store, str(len(store)), item).ref for item in array.ravel()]
            array = np.array([references], dtype=h5py.ref_dtype)
        node = group.create_dataset(name, data=array.T, compression="gzip")
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            write(file, name, value)
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


@pytest.fixture(params=["v6", "v7", "v7.3"])
def open_mat(request, tmp_path):
    def write_and_open(variables, **hints):
        if request.param == "v7.3":
            write_v73(tmp_path / "r.mat", variables)
        else:
            savemat(tmp_path / "r.mat", variables, do_compression=request.param == "v7")
        return open_file(tmp_path / "r.mat", Hints(**hints))

    write_and_open.version = request.param
    return write_and_open


def cell(*items):
    array = np.empty(len(items), dtype=object)
    for i, item in enumerate(items):
        array[i] = item
    return array


WORKSPACES = {
    "a rate": lambda x: {"Fs": 128.0, "temp": x, "name": "Jane Roe", "born": 1950.0},
    "val and a rate": lambda x: {"val": x, "sampling_rate": 128.0},
    "a struct": lambda x: {"rec": {"srate": 128.0, "data": x[:, None], "label": "Jane Roe"}},
    "settings apart": lambda x: {"s": {"raw": {"ecg": x}, "info": {"fs": 128.0}}},
    "times": lambda x: {"t": TIMES_S, "x": x},
    "times in ms": lambda x: {"time_ms": 1000 * TIMES_S, "x": x},
    "times in a matrix": lambda x: {"m": np.column_stack([TIMES_S, x])},
    "beats beside it": lambda x: {"x": x, "fs": 128.0, "qrs": np.arange(50, 1280, 101.0)},
    "other signals": lambda x: {"ecg": x, "ppg": np.ones(5000), "fs_ecg": 128.0, "fs_ppg": 500.0},
    "a filter's setting": lambda x: {"x": x, "freq": 50.0, "fs": 128.0},
    "a cell": lambda x: {"trials": cell(x), "fs": 128.0},
}


@pytest.mark.parametrize("workspace", WORKSPACES)
def test_the_signal_and_its_rate_are_found(open_mat, nameless, ecg, workspace):
    recording = ecg_leads(nameless(open_mat(WORKSPACES[workspace](ecg[0]))))
    assert (recording.format, recording.fs_hz) == ("mat", 128)
    assert_array_equal(recording.read_s(), ecg[:1])


def test_vectors_side_by_side_are_channels(open_mat, ecg):
    recording = open_mat({"a": ecg[0], "b": ecg[1], "resp": np.sin(TIMES_S), "t": TIMES_S})
    assert (recording.leads, ecg_leads(recording).leads) == (("a", "b", "resp"), ("a", "b"))


def test_the_user_chooses_among_several_recordings(open_mat, ecg):
    variables = {"rest": {"ecg": ecg[0], "fs": 128.0}, "run": {"ecg": ecg[1], "fs": 256.0}}
    with pytest.raises(InputError, match=r"--variable .*rest\.ecg \(1×1280\), run\.ecg"):
        open_mat(variables)
    recording = open_mat(variables, variable="run.ecg")
    assert recording.fs_hz == 256
    assert_array_equal(recording.read_s(), ecg[1:])
    with pytest.raises(InputError, match="has no one array 'ecg'"):
        open_mat(variables, variable="ecg")


def test_intervals_are_known_by_their_name(open_mat):
    assert open_mat({"RR": [0.8, 0.79, 0.81]}).rr_s.tolist() == [0.8, 0.79, 0.81]
    beats = open_mat({"ecg": np.ones(900), "qrs": [10.0, 210, 400], "fs": 250.0}, unit="samples")
    assert (beats.format, beats.rr_s.tolist()) == ("mat-rr", [0.8, 0.76])


def test_biopac_names_its_columns_beside_the_matrix(open_mat, ecg):
    texts = {"labels": ["PPG100C", "ECG100C"], "units": ["Volts", "mV   "], "isi_units": "ms"}
    recording = ecg_leads(open_mat({"data": ecg.T, "isi": 0.5, "start_sample": 0.0, **texts}))
    assert (recording.fs_hz, recording.leads, recording.units) == (2000, ("ECG100C",), ("mV",))
    assert_array_equal(recording.read_s(), ecg[1:])


def test_labchart_has_its_channels_and_blocks_end_to_end(open_mat, nameless, ecg):
    breath = np.arange(640.0)
    variables = {
        "data": np.concatenate([ecg[0], breath, ecg[1] / 1000, breath]),
        "datastart": [[1.0, 1921], [-1, -1], [1281, 3201]],
        "dataend": [[1280.0, 3200], [-1, -1], [1920, 3840]],
        "samplerate": [[128.0, 128], [0, 0], [64, 64]],
        "titles": ["ECG ", "Off ", "Resp"],
        "unittext": ["mV", "V "],
        "unittextmap": [[1.0, 2], [-1, -1], [2, 2]],
        "blocktimes": [739000.5, 739000.5 + 12 / 86400],
        "comtext": "Jane Roe",
    }
    recording = nameless(open_mat(variables))
    assert (recording.reader, recording.fs_hz) == ("labchart", 128)
    assert recording.leads == ("ECG", "Resp")
    expected = np.concatenate([ecg[0], np.full(256, np.nan), ecg[1]])
    assert_allclose(recording.read(7, 2800)[0], expected[7:2800])
    assert recording.read(1538, 1542)[1].tolist() == [1000, 1000, 2000, 2000]


@pytest.mark.parametrize("variables", [{"x": np.zeros(200_000)}, {"s": {"x": np.zeros(200_000)}}])
def test_a_small_file_that_unpacks_to_a_large_one_is_refused(open_mat, monkeypatch, variables):
    assert open_mat(variables, fs_hz=128).n_samples == 200_000
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", 10_000)
    # Version 7.3 is read a piece at a time, so there the limit is on the piece.
    monkeypatch.setattr(limits, "MAX_WHOLE_BYTES", 10_000)
    with pytest.raises(InputError, match=r"the limit is (10,000|1,250)\."):
        open_mat(variables, fs_hz=128)


@pytest.mark.parametrize(
    ("shape", "message"),
    [((1, 10**11), "samples in each lead"), ((1, 10**9), "days"), ((600, 10**6), "channels")],
)
def test_a_size_that_version_7_3_only_declares_is_refused(tmp_path, shape, message):
    with h5py.File(tmp_path / "r.mat", "w", userblock_size=512) as file:
        file.create_dataset("ecg", shape, "f8", chunks=(1, 1000), compression="gzip")
    with pytest.raises(InputError, match=f"{message}, and the limit"):
        open_file(tmp_path / "r.mat", Hints(fs_hz=128))


def test_a_file_without_arrays_or_cut_short_gets_a_message(open_mat, tmp_path, ecg):
    with pytest.raises(InputError, match="holds no array of numbers"):
        open_mat({"name": "Jane Roe"})
    open_mat({"ecg": ecg, "fs": 128.0})
    (tmp_path / "r.mat").write_bytes((tmp_path / "r.mat").read_bytes()[:1500])
    with pytest.raises(InputError, match="not a readable MATLAB file"):
        open_file(tmp_path / "r.mat")
