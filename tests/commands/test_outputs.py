"""What an output may replace, and what happens when it cannot be written."""

import os
import resource
import stat
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from cardiodyn.cli import rhythm
from cardiodyn.cli.main import main

HEADING = "file\tstart_s\tstop_s\t"
RR = "RR (ms)\n" + "700\n900\n" * 40


@pytest.fixture
def ward(tmp_path, ecg):
    """A folder with a WFDB record, RR intervals, and a recording that has no reader."""
    folder = tmp_path / "ward"
    folder.mkdir()
    (folder / "800.hea").write_text("800 1 250 2500\nsignal.bin 16 200/mV 16 0 0 0 0 ECG\n")
    (200 * ecg[0, :2500]).astype("<i2").tofile(folder / "signal.bin")
    (folder / "800.atr").write_bytes(b"\x10\x04\0\0")
    (folder / "800.json").write_text('{"site": "A"}')
    (folder / "rr.txt").write_text(RR)
    (folder / "old.xdf").write_bytes(b"XDF:" + bytes(range(64)))
    return folder


@pytest.fixture
def rr(tmp_path):
    (tmp_path / "rr.txt").write_text(RR)
    return "rr.txt"


@pytest.fixture
def no_work(monkeypatch):
    monkeypatch.setattr(rhythm, "work_through", lambda *_: pytest.fail("the work began"))


@pytest.mark.parametrize("link", [None, os.symlink, os.link])
@pytest.mark.parametrize(
    ("given", "kept"),
    [
        *(("ward", name) for name in ("800.hea", "signal.bin", "800.atr", "rr.txt", "old.xdf")),
        *(("ward/800", name) for name in ("800.hea", "signal.bin", "800.atr", "800.json")),
    ],
)
def test_not_even_force_replaces_an_input(cardiodyn, ward, no_work, given, kept, link):
    outputs = [("--output", ward / kept)]
    if link:
        outputs = [("--output", "link.tsv")]
        if given != "ward":
            outputs += [("--plot", "link.png"), ("--report", "link.html")]
    for option, path in outputs:
        if link:
            link(ward / kept, path)
        with pytest.raises(SystemExit, match=r"to read\. Write to another name"):
            cardiodyn("rhythm", given, option, path, "--force")


def test_every_command_guards_its_inputs(cardiodyn, ward):
    with pytest.raises(SystemExit, match="one of the files to read"):
        cardiodyn("features", "ward", "--output", "ward/signal.bin")
    Path("model.png").write_text("{}")
    with pytest.raises(SystemExit, match="one of the files to read"):
        cardiodyn("classify", "ward/800", "--model", "model.png", "--plot", "model.png")


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("no-rate.csv", b"0.1\n-0.2\n" * 50),
        ("spreadsheet.tsv", ("Zeit;EKG\n" + "0,004;-0,25\n" * 50).encode("utf-16")),
        ("damaged.edf", b"words"),
        ("samples", np.arange(64, 128, dtype="<i2").tobytes()),
        ("muse.xml", b"<?xml version='1.0'?><RestingECG>AAAA</RestingECG>"),
        ("watch.json", b'{"name": "a", "leads": [' + b"0.1, " * 50 + b"0]}"),
    ],
)
def test_another_recording_is_replaced_only_by_force(cardiodyn, rr, name, content):
    Path(name).write_bytes(content)
    with pytest.raises(SystemExit, match=r"may be a recording.*--force"):
        cardiodyn("rhythm", "--output", name, rr)
    assert Path(name).read_bytes() == content
    cardiodyn("rhythm", "--output", name, rr, "--force")
    assert Path(name).read_text().startswith(HEADING)


def test_earlier_outputs_and_other_files_are_replaced(cardiodyn, rr):
    cardiodyn("rhythm", rr, "-o", "rr.csv", "--plot", "rr.png", "--report", "rr.html")
    cardiodyn("rhythm", rr, "--plot", "rr.svg")
    cardiodyn("features", rr, "--families", "hrv", "--json", "-o", "rr.json")
    Path("notes.txt").write_text("Ward 3, bed 12: repeat the ECG.\n")
    Path("empty.edf").touch()
    for name in ("rr.csv", "rr.png", "rr.html", "rr.svg", "rr.json", "notes.txt", "empty.edf"):
        cardiodyn("rhythm", rr, "--output", name)
        assert Path(name).read_text().startswith(HEADING)


def test_a_folder_names_what_it_passes_over_and_may_hold_the_output(ward, capsys):
    for number in range(5):
        (ward / f"{number}.xml").touch()
    (ward / "more").symlink_to(ward.parent)
    for _ in range(2):
        main(["rhythm", str(ward), "--output", str(ward / "out.tsv")])
    assert (
        "passed over 0.xml, 1.xml, 2.xml and 2 more .xml files, 800.json, more/ (a link), "
        "old.xdf, out.tsv."
    ) in capsys.readouterr().err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--output", "."), "is a folder"),
        (("--output", "rr.txt/out.tsv"), "Not a directory"),
        (("--plot", "x" * 300 + ".png"), "name too long"),
        (("--output", "a.png", "--plot", "new/../a.png"), "two outputs"),
        (("--output", "rr-rhythm.png", "--plot"), "two outputs"),
    ],
)
def test_a_bad_output_is_refused_before_the_work(cardiodyn, rr, no_work, options, message):
    with pytest.raises(SystemExit, match=message):
        cardiodyn("rhythm", rr, *options)


def test_a_link_and_a_pipe_are_written_through(cardiodyn, rr):
    Path("link.tsv").symlink_to("later/out.tsv")
    cardiodyn("rhythm", rr, "--output", "link.tsv")
    assert Path("link.tsv").is_symlink()
    os.mkfifo("pipe")
    with os.fdopen(os.open("pipe", os.O_RDONLY | os.O_NONBLOCK)) as pipe:
        cardiodyn("rhythm", rr, "--output", "pipe")
        assert pipe.read() == Path("later/out.tsv").read_text()
    assert stat.S_ISFIFO(Path("pipe").stat().st_mode)


def info(folder, stdout, unbuffered, **options):
    command = [sys.executable, "-B", "-m", "cardiodyn", "info", folder / "rr.txt"]
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    done = subprocess.run(
        command, stdout=stdout, stderr=subprocess.PIPE, text=True, env=environment, **options
    )
    return done.returncode, done.stderr.splitlines()


@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_table_that_is_cut_is_one_error(rr, tmp_path, unbuffered):
    def limit_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (50, 50))

    with (tmp_path / "out").open("w") as file:
        status, (line,) = info(tmp_path, file, unbuffered, preexec_fn=limit_files)
    assert status == 1
    assert line.startswith("Error: standard output: cannot be written (File too large)")


def test_a_reader_may_leave_early(rr, tmp_path):
    reading_end, writing_end = os.pipe()
    os.close(reading_end)
    with os.fdopen(writing_end) as pipe:
        assert info(tmp_path, pipe, "") == (0, [])
