"""A reader that dies costs its file alone, and a command that is stopped keeps what it has."""

import faulthandler
import os
import re
import resource
import signal
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from cardiodyn.jobs import own_files
from cardiodyn.records import files
from cardiodyn.records.workers import in_workers

RR = "RR (ms)\n" + "700\n900\n" * 40


def crash(*_):
    faulthandler.disable()
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.raise_signal(signal.SIGSEGV)


DEATHS = {
    r"crashed its reader \(Segmentation fault": crash,
    "the work on it was killed": lambda: signal.raise_signal(signal.SIGKILL),
    "needs more memory": lambda: bytearray(1 << 60),
    "cardiodyn failed on it.*ZeroDivisionError": lambda: 1 / 0,
}


@pytest.fixture(params=DEATHS)
def message(request, monkeypatch):
    """Any file named `bad` kills its reader. Gives a pattern for what is then said."""
    locate = files.locate

    def deadly(path, annotator):
        return DEATHS[request.param]() if path.stem == "bad" else locate(path, annotator)

    monkeypatch.setattr(files, "locate", deadly)
    return f"bad.npy: {request.param}"


@pytest.mark.parametrize("cores", [1, 2])
def test_the_other_files_are_kept(cardiodyn, message, cores):
    for name in "abc":
        Path(f"{name}.txt").write_text(RR)
    with pytest.raises(SystemExit, match=message):
        cardiodyn("rhythm", "a.txt", "bad.npy", "b.txt", "c.txt", "--cores", cores, "-o", "t.tsv")
    rows = Path("t.tsv").read_text().splitlines()[1:]
    assert "".join(row[0] for row in rows) == "aabbcc"


@pytest.mark.parametrize("command", ["info", "features", "rhythm", "classify"])
def test_one_file_gets_its_line(cardiodyn, message, command):
    with pytest.raises(SystemExit, match=f"^Error: {message}"):
        cardiodyn(command, "bad.npy")


def registered(*paths):
    files = {path.stem: {"path": str(path), "hints": {"fs_hz": 250}} for path in paths}
    return own_files.register(files, {})


def test_the_workflow_leaves_the_file_out(message, save, ecg, tmp_path):
    entries = registered(*(tmp_path / save(ecg, f"{name}.npy") for name in ("a", "bad", "c")))
    assert [entry.get("duration_s") for entry in entries.values()] == [120, None, 120]
    assert re.search(message, entries["bad"]["fault"])


def test_the_workflow_finds_damage_at_the_end_of_a_file(save, ecg, tmp_path, monkeypatch):
    path = tmp_path / save(ecg)
    sound = own_files.open_own_file(path, {"fs_hz": 250})
    damaged = replace(sound, read=lambda _, stop: crash() if stop == sound.n_samples else None)
    monkeypatch.setattr(own_files, "open_own_file", lambda *_: damaged)
    monkeypatch.setattr(own_files, "_PIECE_VALUES", 7000)
    assert "crashed its reader" in registered(path)["ecg"]["fault"]


def test_a_file_is_not_blamed_for_what_an_earlier_one_did():
    seen = []

    def work(index):
        seen.append(index)
        return crash() if len(seen) > 1 else "read"

    assert list(in_workers([Path("a"), Path("b")], work)) == [(0, "read"), (1, "read")]


# The parent tells the first file's note once it holds its rows. The second is never finished.
STALLING = """
import time
from cardiodyn.cli import rhythm
from cardiodyn.cli.main import main

one_file = rhythm._one_file
rhythm._one_file = lambda *given: time.sleep(60) if given[3].stem == "b" else one_file(*given)
main()
"""


@pytest.mark.parametrize(
    ("send", "number"),
    [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM), (os.kill, signal.SIGKILL)],
)
def test_a_stopped_command_keeps_its_rows_and_leaves_no_process(tmp_path, send, number):
    for name in ("a.txt", "b.txt", "out.tsv", "out.partial.tsv"):
        (tmp_path / name).write_text(RR if name.endswith("txt") else "earlier")
    arguments = ["rhythm", "a.txt", "b.txt", "--cores", "2", "-o", "out.tsv"]
    with subprocess.Popen(
        [sys.executable, "-c", STALLING, *arguments],
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as command:
        assert "a.txt: Read as RR" in command.stderr.readline()
        send(command.pid, number)
        # The pipe ends only when every process that holds it has.
        said = command.communicate(timeout=20)[1]
    assert command.returncode == -number
    assert "Traceback" not in said
    assert {(tmp_path / name).read_text() for name in ("out.tsv", "out.partial.tsv")} == {"earlier"}
    if number != signal.SIGKILL:
        assert "The rows of 1 of 2 files are in out.partial-2.tsv" in said
        assert (tmp_path / "out.partial-2.tsv").read_text().count("\na.txt\t") == 2
