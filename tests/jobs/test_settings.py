import re
import subprocess
import sys
from itertools import pairwise

import pytest
from snakemake.utils import update_config

from cardiodyn.errors import InputError
from cardiodyn.jobs.cohorts import CohortRegistry
from cardiodyn.jobs.config_check import setting_names, validated
from cardiodyn.jobs.layout import ROOT, WORKFLOW
from cardiodyn.jobs.settings import dataset_file, read_yaml, size_files


def config(**changes):
    merged = read_yaml(ROOT / "config.yaml")
    update_config(merged, changes)
    return merged


@pytest.mark.parametrize("dataset", ["demo", "excerpt", "full", "own"])
def test_each_data_set_is_valid(dataset):
    changed = config(**read_yaml(dataset_file(dataset)))
    assert validated(changed) == changed


def test_every_setting_is_commented_and_used():
    files = [ROOT / "Snakefile", *WORKFLOW.glob("rules/*"), *ROOT.glob("s*/**/*.py")]
    # To declare a setting is not to use it.
    code = re.sub(r"(?m)^    \w+: ", "", "\n".join(file.read_text() for file in files))
    words = set(re.findall(r"\w+", code))
    unused = [name for name in setting_names() if name.split(".")[-1] not in words]
    assert unused == []
    lines = (ROOT / "config.yaml").read_text().splitlines()
    bare = [
        line
        for above, line in pairwise(lines)
        if re.match(r" {0,2}\w+: \S", line) and "#" not in above + line
    ]
    assert bare == []


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"sead": 1}, "unknown setting 'sead'. Did you mean 'seed'"),
        ({"dde": {"max_dealy": 9}}, "Did you mean 'dde.max_delay'"),
        ({"criterion": "mean"}, "Did you mean 'dde.criterion'"),
        ({"dde": {"models": "every"}}, "it must be 'paper' or 'all'"),
        ({"dde": {"max_delay": "many"}}, "dde.max_delay is 'many'; it must be a whole number"),
        ({"dde": {"max_delay": 201}}, "less than or equal to 200"),
        ({"seed": True}, "seed is True; it must be a whole number"),
        ({"dde": None}, "dde is None; it must be a section"),
        ({"dde": {1: 2}}, "unknown setting 'dde.1'"),
        ({"windows": {"length_s": 5}}, "length_s is 5; it must be greater .* 10, or be 'whole'"),
        ({"compare": {"lengths_s": [10, 10.0]}}, "must hold nothing twice"),
        ({"source": ["a", ""]}, "source.1 is ''"),
        ({"ode": {"alternatives": [{"ordre": 4}]}}, "mean 'ode.alternatives.0.order'"),
        ({"wavelet": {"readings": [{"lead": 2}]}}, "wavelet.readings.0.name is missing"),
        ({"windows": {"fs_hz": float("nan")}}, "windows.fs_hz"),
        ({"studies": ["ddee"]}, "one of ptbxl, rhythm, compare, dde"),
    ],
)
def test_a_wrong_setting_is_refused_with_help(changes, message):
    with pytest.raises(InputError, match=message):
        validated(config(**changes))


def test_values_typed_on_the_command_line_get_their_types():
    typed = validated(
        config(
            studies="dde",
            windows={"leads": "null", "length_s": "30"},
            figures={"captions": "false"},
        )
    )
    assert typed["studies"] == ["dde"]
    assert (typed["windows"]["leads"], typed["windows"]["length_s"]) == (None, 30)
    assert typed["figures"]["captions"] is False


def test_a_whole_number_is_an_int_and_keys_keep_their_order():
    """Either change would alter the rules' params, and so redo their jobs."""
    changes = [{"order": 4.0, "band_hz": [5.0, "12.5"]}]
    typed = validated(config(ode={"alternatives": changes}))["ode"]["alternatives"]
    assert repr(typed) == "[{'order': 4, 'band_hz': [5, 12.5]}]"


@pytest.mark.parametrize(("word", "meaning"), [("no", False), ("Off", False), ("yes", True)])
def test_yes_and_no_mean_on_the_command_line_what_they_mean_in_a_file(word, meaning):
    assert validated(config(figures={"captions": word}))["figures"]["captions"] is meaning


def test_real_and_simulated_records_never_mix():
    for dataset, cohort in (("demo", "three-class-excerpt"), ("full", "three-class-demo")):
        with pytest.raises(InputError, match=f"data set '{dataset}' must not hold"):
            CohortRegistry(dataset).add("dde", cohort, signals=True, beats=False)
    with pytest.raises(InputError, match="Did you mean 'excerpt'"):
        dataset_file("exerpt")


def test_a_record_is_fetched_as_far_as_any_study_reads_its_signals():
    registry = CohortRegistry("excerpt")
    registry.add("a", "three-class-excerpt", signals=True, beats=False)
    registry.add("b", "three-class-full", signals=False, beats=True)
    assert registry.stop_s("nsrdb/16265") == 3600
    registry.add("c", "three-class-full", signals=True, beats=False)
    assert registry.stop_s("nsrdb/16265") is None


def test_the_settings_types_load_no_heavy_library_and_jobs_no_pydantic():
    program = "import sys, cardiodyn.jobs.provenance; print(*sys.modules)"
    loaded = set(subprocess.check_output([sys.executable, "-c", program], text=True).split())
    assert "cardiodyn.jobs.config_type" in loaded
    assert loaded & {"numba", "pandas", "pydantic", "sklearn"} == set()


def test_a_larger_cohort_gets_fewer_splits():
    assert size_files(199) == []
    assert [file.stem for file in size_files(1e6)] == ["200", "800", "50000"]
    assert validated(config(**read_yaml(size_files(1e6)[-1])))
    splits = [
        validated(config(**read_yaml(size_files(n)[-1])))["validation"]["splits"]
        for n in (200, 799, 800, 10_000)
    ]
    assert config()["validation"]["splits"] > splits[0] == splits[1] > splits[2] == splits[3]
