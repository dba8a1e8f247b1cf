import errno
import shutil

import pandas as pd
import pytest

from cardiodyn.errors import InputError
from cardiodyn.jobs.layout import PUBLISHED, ROOT
from cardiodyn.jobs.listings import read_listing, result_names
from cardiodyn.jobs.provenance import describe
from cardiodyn.jobs.publish import page_to_publish, publish
from cardiodyn.jobs.settings import study_names
from cardiodyn.jobs.verify import differences
from cardiodyn.records.download import sha256
from cardiodyn.storage.json_files import read_json, write_json
from cardiodyn.storage.tables import read_table, write_table

TABLES = {"t": {"unverified": ["seconds"]}}


def make_run(
    folder, kappa=0.5, text="gain 0.250", seconds=1, checksum="a", seed=1, verdict="weaker"
):
    table = pd.DataFrame(
        {"kappa": [kappa], "text": [text], "seconds": [seconds], "verdict": [verdict]}
    )
    write_table(folder / "t.tsv", table, "PhysioNet excerpt")
    write_json(
        folder / "receipt.json", {"records": {"r": {"files": {"r.dat": {"sha256": checksum}}}}}
    )
    content = describe("dde", {"seed": seed}, [folder / "receipt.json"], folder, ["t.tsv"])
    write_json(folder / "provenance.json", content)
    return folder


@pytest.fixture
def published(tmp_path):
    publish(make_run(tmp_path / "first"), tmp_path / "published")
    return tmp_path / "published"


def contents(folder):
    files = [path for path in folder.rglob("*") if path.is_file()]
    return {str(path.relative_to(folder)): path.read_bytes() for path in files}


def test_publishing_removes_its_own_outdated_files_and_no_others(tmp_path, caplog):
    study = shutil.copytree(ROOT / PUBLISHED / "wavelet", tmp_path / "wavelet")
    mine = {"NOTES.md": b"mine", "figures/NOTES.md": b"mine", "claims.tsv": b"edited"}
    for name, content in mine.items():
        (study / name).write_bytes(content)
    run = make_run(tmp_path / "run")
    publish(run, study)
    made = {name: (run / name).read_bytes() for name in ("t.tsv", "provenance.json")}
    assert contents(study) == mine | made
    assert "claims.tsv is no longer a result" in caplog.text


def test_a_users_file_with_the_name_of_a_result_is_not_replaced(tmp_path):
    (tmp_path / "study").mkdir()
    (tmp_path / "study/t.tsv").write_text("mine")
    with pytest.raises(InputError, match=r"t\.tsv: was not made by `publish`"):
        publish(make_run(tmp_path / "run"), tmp_path / "study")
    assert contents(tmp_path / "study") == {"t.tsv": b"mine"}


def test_a_failed_copy_leaves_the_published_study_as_it_was(tmp_path, published, monkeypatch):
    def copy_until_full(source, target):
        target.write_text("half")
        if source.name == "t.tsv":
            raise OSError(errno.ENOSPC, "No space left on device")

    before = contents(published)
    monkeypatch.setattr(shutil, "copyfile", copy_until_full)
    with pytest.raises(InputError, match=r"t\.tsv: cannot be written"):
        publish(make_run(tmp_path / "second", kappa=0.9), published)
    assert contents(published) == before


def test_a_report_of_fewer_studies_does_not_replace_the_published_one(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = "results/excerpt/report.html"
    assert page_to_publish(["wavelet"], page) == []
    assert page_to_publish(study_names(), page) == [page]


def test_an_edited_table_is_not_published(tmp_path, published):
    (make_run(tmp_path / "second") / "t.tsv").write_text("edited")
    with pytest.raises(InputError, match="changed after it was made"):
        publish(tmp_path / "second", published)
    assert read_table(published / "t.tsv").kappa[0] == 0.5


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"kappa": 0.5009, "text": "gain 0.2505", "seconds": 9}, []),
        ({"kappa": 0.502, "seed": 2}, ["'kappa' differ", "seed is 2, and was 1"]),
        ({"kappa": float("nan")}, ["'kappa' differ"]),
        ({"text": "gain 0.260"}, ["'text' differ"]),
        ({"text": "loss 0.250"}, ["'text' differ"]),
        ({"checksum": "b"}, ["input r.dat"]),
    ],
)
def test_verify_finds_what_is_beyond_the_tolerance(tmp_path, published, changes, expected):
    found = differences(make_run(tmp_path / "rerun", **changes), published, TABLES, 1e-4, 1e-3)
    assert len(found) == len(expected)
    assert all(part in fault for part, fault in zip(expected, found, strict=True))


def test_only_whose_may_be_missing_from_a_published_table(tmp_path, published):
    def run_with(name, **column):
        folder = make_run(tmp_path / name)
        write_table(folder / "t.tsv", read_table(folder / "t.tsv").assign(**column), "")
        return folder

    ours = run_with("ours", whose="ours")
    assert differences(ours, published, TABLES, 1e-4, 1e-3) == []
    (fault,) = differences(run_with("other", area=0.9), published, TABLES, 1e-4, 1e-3)
    assert "columns differ" in fault
    (fault,) = differences(ours, run_with("paper", whose="paper"), TABLES, 1e-4, 1e-3)
    assert "'whose' differ" in fault


def test_a_tolerance_by_column_leaves_the_others_tight(tmp_path, published):
    rerun = make_run(tmp_path / "rerun", kappa=0.51, text="gain 0.260")
    assert differences(rerun, published, {"t": {"tolerance": 0.02}}, 1e-4, 1e-3) == []
    (fault,) = differences(rerun, published, {"t": {"tolerance": {"kappa": 0.02}}}, 1e-4, 1e-3)
    assert "'text' differ" in fault


# Where the README's scores stand. The findings repeat most of them in words.
QUOTED = {
    "rhythm/scores": ["mean_f1"],
    "ptbxl/scores": ["area"],
    "rhythm/differences": ["mean_f1"],
    "rhythm/transfer": ["area"],
    "compare/scores": ["kappa"],
    "dde/table4": ["kappa_paper_way", "kappa_held_out"],
    "ode/summary": ["accuracy"],
    "ode/sensitivity": ["held_out_ode", "held_out_nn"],
    "ordinal/controls": ["balanced"],
    "bispectrum/atrial": ["accuracy"],
    "wavelet/separation": ["held_out_right", "held_out_accuracy"],
    "tissue/entropies": ["r", "r_second_half"],
}


@pytest.mark.parametrize(("table", "columns"), QUOTED.items())
def test_a_change_of_two_hundredths_in_a_quoted_score_fails_verify(tmp_path, table, columns):
    study, name = table.split("/")
    published, listing = ROOT / PUBLISHED / study, read_listing(study)["tables"]
    rerun = shutil.copytree(published, tmp_path / "rerun", ignore=shutil.ignore_patterns("figures"))
    rows = read_table(published / f"{name}.tsv")
    write_table(rerun / f"{name}.tsv", rows.assign(**{c: rows[c] + 0.02 for c in columns}), "")
    found = differences(rerun, published, listing, 1e-4, 1e-3)
    assert [fault.split(" differ")[0] for fault in found] == [
        f"{name}.tsv: {rows[column].notna().sum()} of '{column}'" for column in columns
    ]


def test_a_gain_near_zero_may_change_its_sign(tmp_path):
    above = make_run(tmp_path / "above", text="gain +0.001")
    below = make_run(tmp_path / "below", text="gain -0.001")
    assert differences(above, below, {"t": {"tolerance": 0.01}}, 1e-4, 1e-3) == []
    assert len(differences(above, below, {"t": {}}, 1e-4, 1e-3)) == 1


@pytest.mark.parametrize(
    "entry",
    [{}, {"tolerance": 100}, {"unverified": ["verdict"]}],
)
def test_nothing_excuses_another_verdict(tmp_path, published, entry):
    rerun = make_run(tmp_path / "rerun", verdict="reproduced")
    (fault,) = differences(rerun, published, {"t": entry}, 1e-4, 1e-3)
    assert "'verdict' differ" in fault


@pytest.mark.parametrize("table", ["table1", "table1_held_out", "summary", "sensitivity", "claims"])
def test_the_tables_with_the_ode_network_are_verified_in_full(table):
    assert not read_listing("ode")["tables"][table].keys() & {"tolerance", "unverified"}


@pytest.mark.parametrize("study", study_names())
def test_the_published_results_are_whole_real_and_unedited(study):
    folder = ROOT / PUBLISHED / study
    provenance = read_json(folder / "provenance.json")
    assert provenance["config"]["dataset"] == "excerpt"
    assert provenance["outputs"] == {
        name: sha256(folder / name) for name in result_names(study, "excerpt")
    }


@pytest.mark.parametrize("study", study_names())
def test_every_published_verdict_names_the_control_that_it_needs(study):
    claims = read_table(ROOT / PUBLISHED / study / "claims.tsv")
    for verdicts, control in (
        (["reproduced", "weaker"], "Negative control: "),
        (["not reproduced", "weaker"], "Positive control: "),
    ):
        judged = claims[claims.verdict.isin(verdicts)]
        assert judged.claim[~judged.data.str.contains(control)].tolist() == []


def test_the_published_results_stay_under_15_mb():
    assert 0 < sum(path.stat().st_size for path in (ROOT / PUBLISHED).rglob("*")) < 15e6
