import os
from pathlib import Path

import pytest

from cardiodyn.jobs import environment
from cardiodyn.jobs.environment import growing, use_kernel_cache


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


def test_a_retry_asks_for_twice_as_much():
    assert [growing(1000)(None, attempt) for attempt in (1, 2, 3)] == [1000, 2000, 4000]
