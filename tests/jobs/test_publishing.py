import pandas as pd
import pytest

from cardiodyn.errors import InputError
from cardiodyn.jobs.layout import PUBLISHED, ROOT
from cardiodyn.jobs.listings import read_listing, result_names
from cardiodyn.jobs.provenance import describe
from cardiodyn.jobs.publish import publish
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
    (tmp_path / "published").mkdir()
    (tmp_path / "published/stale.tsv").touch()
    publish(make_run(tmp_path / "first"), tmp_path / "published")
    return tmp_path / "published"


def test_publishing_replaces_the_study_with_its_products_alone(published):
    assert sorted(path.name for path in published.iterdir()) == ["provenance.json", "t.tsv"]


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


def test_a_tolerance_by_column_leaves_the_others_tight(tmp_path, published):
    rerun = make_run(tmp_path / "rerun", kappa=0.51, text="gain 0.260")
    assert differences(rerun, published, {"t": {"tolerance": 0.02}}, 1e-4, 1e-3) == []
    (fault,) = differences(rerun, published, {"t": {"tolerance": {"kappa": 0.02}}}, 1e-4, 1e-3)
    assert "'text' differ" in fault


def test_a_tolerance_in_rows_needs_its_text_in_the_row(tmp_path, published):
    rerun = make_run(tmp_path / "rerun", kappa=0.51)

    def faults(by_text):
        return differences(rerun, published, {"t": {"tolerance_in_rows": by_text}}, 1e-4, 1e-3)

    assert faults({"gain": 0.02}) == []
    for too_tight in ({"gain": 0.005}, {"another text": 0.02}):
        (fault,) = faults(too_tight)
        assert "'kappa' differ" in fault


def test_a_gain_near_zero_may_change_its_sign(tmp_path):
    above = make_run(tmp_path / "above", text="gain +0.001")
    below = make_run(tmp_path / "below", text="gain -0.001")
    assert differences(above, below, {"t": {"tolerance": 0.01}}, 1e-4, 1e-3) == []
    assert len(differences(above, below, {"t": {}}, 1e-4, 1e-3)) == 1


@pytest.mark.parametrize(
    "entry",
    [{}, {"tolerance": 100}, {"tolerance_in_rows": {"gain": 100}}, {"unverified": ["verdict"]}],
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
    assert provenance["outputs"] == {name: sha256(folder / name) for name in result_names(study)}


@pytest.mark.parametrize("study", study_names())
def test_every_published_verdict_names_the_control_that_it_needs(study):
    claims = read_table(ROOT / PUBLISHED / study / "claims.tsv")
    for verdicts, control in (
        (["reproduced", "weaker"], "Negative control: "),
        (["not reproduced", "weaker"], "Positive control: "),
    ):
        judged = claims[claims.verdict.isin(verdicts)]
        assert judged.claim[~judged.data.str.contains(control)].tolist() == []


def test_the_published_results_stay_under_12_mb():
    assert 0 < sum(path.stat().st_size for path in (ROOT / PUBLISHED).rglob("*")) < 12e6
