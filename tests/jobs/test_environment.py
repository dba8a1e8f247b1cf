import os
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from cardiodyn.jobs import environment
from cardiodyn.jobs.environment import use_kernel_cache


def cache():
    use_kernel_cache()
    return Path(os.environ["NUMBA_CACHE_DIR"])


def test_each_kind_of_processor_has_a_kernel_cache_of_its_own(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    on_submit_host = cache()
    assert cache() == on_submit_host
    monkeypatch.setattr(environment, "_processor", lambda: "another")
    assert cache() != on_submit_host
    assert cache().parent == on_submit_host.parent == tmp_path


@pytest.mark.parametrize("name", ["NUMBA_BOUNDSCHECK", "NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"])
def test_kernels_compiled_another_way_are_kept_apart(tmp_path, monkeypatch, name):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.delenv(name, raising=False)
    usual = cache()
    monkeypatch.setenv(name, "1")
    assert cache() != usual


def test_the_cache_moves_to_the_working_folder_if_it_cannot_be_made(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    monkeypatch.chdir(tmp_path)
    assert cache().parent == tmp_path / ".snakemake"


def test_a_command_falls_back_on_a_temporary_folder_of_its_user(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "file"))
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    stranger = os.getuid() + 1
    with monkeypatch.context() as patch:
        patch.setattr(os, "getuid", lambda: stranger)
        use_kernel_cache(in_workflow=False)
        assert os.environ["NUMBA_CACHE_DIR"] == str(tmp_path / "file")
    use_kernel_cache(in_workflow=False)
    assert Path(os.environ["NUMBA_CACHE_DIR"]).parent == tmp_path / f"cardiodyn-{os.getuid()}"


def test_damaged_kernels_are_compiled_again_and_sound_ones_kept(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    names = ["sound", "empty_index", "cut_index", "cut_code"]
    kernels = [f"@njit(cache=True)\ndef {name}(): return 1\nassert {name}()\n" for name in names]
    (tmp_path / "kernels.py").write_text("from numba import njit\n" + "".join(kernels))
    command = [sys.executable, tmp_path / "kernels.py"]
    folder = cache()
    subprocess.run(command, check=True)
    for pattern, n_bytes in (("empty_index*i", 0), ("cut_index*i", 22), ("cut_code*c", 1000)):
        (file,) = folder.glob(f"*/kernels.{pattern}")
        os.truncate(file, n_bytes)
    assert cache() == folder
    assert len(list(folder.glob("*/kernels.sound*"))) == 2
    subprocess.run(command, check=True)
