"""What Snakemake makes of the settings that `cardiodyn run` hands it."""

from pathlib import Path

import pytest
from snakemake.cli import parse_config

from cardiodyn.cli.run_config import for_snakemake
from cardiodyn.errors import InputError


def config(*settings):
    return parse_config(for_snakemake(["--config", *settings], Path("study"))[1:])


@pytest.mark.parametrize(
    ("dotted", "nested"),
    [
        (["dde.shards=3"], "dde={shards: 3}"),
        (["dde.shards=3", "dde={models: all}"], "dde={shards: 3, models: all}"),
        (["dde={shards: 2, models: all}", "dde.shards=3"], "dde={shards: 3, models: all}"),
        (["ode.a.b=[5, 12]", "ode.a.c.d=x/1"], "ode={a: {b: [5, 12], c: {d: x/1}}}"),
        (["ode.a={b: 1}", "ode.c=[]", "ode.d="], "ode={a: {b: 1}, c: [], d: null}"),
        (["wavelet.cohort=é, a=b's.tsv"], 'wavelet={cohort: "é, a=b\'s.tsv"}'),
    ],
)
def test_a_dotted_setting_equals_its_nested_form(dotted, nested):
    assert config(*dotted) == parse_config([nested])


def test_only_settings_are_rewritten():
    words = ["a.b=1.png", "-C", "seed=7", "--set-resources", "x.y=1", "--config=dde.shards=3"]
    assert for_snakemake(words, Path()) == [*words[:-1], '--config=dde={"shards": "3"}']


@pytest.mark.parametrize("word", ["dde", "dde..shards=3", ".shards=3", "dde.=3"])
def test_a_word_that_is_no_setting_is_refused(word):
    with pytest.raises(InputError, match="is not KEY=VALUE"):
        config("seed=7", word)


def test_paths_start_from_where_the_user_is(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("my copy").mkdir()
    Path("my.tsv").touch()
    assert config("source=my copy", "cohort=my.tsv") == {
        "source": "../my copy",
        "cohort": "../my.tsv",
    }
    others = ["https://example.org/files", str(tmp_path), "absent"]
    assert config(f"source=[my copy,{','.join(others)}]") == {"source": ["../my copy", *others]}
