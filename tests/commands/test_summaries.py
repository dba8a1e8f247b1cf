"""`info` and `classify` on a folder."""

import json

import numpy as np
import pytest

from cardiodyn.cli.main import main

RATE = ("--fs", "250", "--unit", "mV")
both = pytest.mark.parametrize("command", ["info", "classify"])


@pytest.fixture
def ward(tmp_path):
    """Two simulated recordings of 30 s, with different rates of the heart."""
    folder = tmp_path / "ward"
    folder.mkdir()
    time_s = np.arange(7500) / 250
    for name, interval_s in (("a", 0.8), ("b", 0.6)):
        spikes = np.exp(-(((time_s % interval_s - 0.3) / 0.015) ** 2))
        noise = np.random.default_rng(0).normal(0, 0.01, time_s.size)
        np.save(folder / f"{name}.npy", spikes + noise)
    return folder


def json_of(command, capsys, *arguments):
    main([command, *map(str, arguments), *RATE, "--json"])
    return json.loads(capsys.readouterr().out)


@both
def test_a_folder_gives_what_its_files_give_alone(command, ward, capsys):
    files = [ward / "a.npy", ward / "b.npy"]
    alone = [json_of(command, capsys, file) for file in files]
    assert "file" not in alone[0]
    expected = [{"file": str(file), **one} for file, one in zip(files, alone, strict=True)]
    assert json_of(command, capsys, ward) == expected
    assert json_of(command, capsys, *files, "--cores", 2) == expected


@both
def test_a_folder_of_one_file_is_a_list_and_passes_over_that_list(command, ward, capsys):
    (ward / "b.npy").unlink()
    main([command, str(ward), *RATE, "--json"])
    (ward / "earlier.txt").write_text(capsys.readouterr().out)
    assert [entry["name"] for entry in json_of(command, capsys, ward)] == ["a"]


@both
def test_a_bad_file_does_not_stop_the_others(command, ward, capsys):
    (ward / "a.npy").write_bytes(b"\x93NUMPY")
    with pytest.raises(SystemExit, match=r"a\.npy.*\nThe other files are in the output"):
        main([command, str(ward), *RATE])
    assert capsys.readouterr().out.startswith(f"{ward / 'b.npy'}:\n")


def test_one_timeline_cannot_show_two_recordings(ward, tmp_path):
    plot = tmp_path / "timeline.png"
    with pytest.raises(SystemExit, match="Give one file at a time"):
        main(["classify", str(ward), *RATE, "--plot", str(plot)])
    assert not plot.exists()
