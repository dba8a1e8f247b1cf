"""The study on a user's smallest cohort: two odd labels, three people each, one lead, 10 s."""

import math
import subprocess
import sys
from dataclasses import replace

import numpy as np
import pytest
import yaml
from PIL import Image
from sklearn.metrics import roc_auc_score

from cardiodyn.comparison.cohort import make_cohort
from cardiodyn.comparison.planted import NOISE, PLANTED
from cardiodyn.comparison.predictions import read_results
from cardiodyn.features.registry import family_names
from cardiodyn.jobs.cohort_inputs import open_windows
from cardiodyn.jobs.listings import read_listing
from cardiodyn.plots import compare as plots
from cardiodyn.plots.saving import save
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.compare import controls, records
from cardiodyn.studies.compare.claims import claims
from cardiodyn.studies.compare.design import PAPER_PIPELINE, WITH_AF, WITHOUT_AF
from cardiodyn.studies.compare.scoreboard import Scoreboard

pytestmark = pytest.mark.slow

SICK, WELL = "$x^$ é", "=1+1 <b>"
# The first person has two records.
ROWS = [("chf02", "a", SICK), ("chf03", "a", SICK), ("chf04", "b", SICK), ("chf06", "c", SICK)]
ROWS += [("nsr01", "d", WELL), ("nsr02", "e", WELL), ("nsr04", "f", WELL)]
SETTINGS = {
    "cohort": "own.tsv",
    "simulation": {"duration_s": 40},
    "windows": {"length_s": 10, "train_every_s": 20, "leads": 1},
    "validation": {"splits": 6, "outer_folds": 3, "inner_splits": 4, "bootstrap": 200},
    "dde": {"max_delay": 6, "ensemble_size": 3, "shards": 1},
    "compare": {
        "partitions": 2,
        "logistic": {"costs": [0.01, 1], "inner_splits": 2},
        "shuffles": {"count": 2, "inner_splits": 2},
        "common_rate_hz": 250,
        "lengths_s": [10, 30],
        "shards": 1,
    },
}


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    folder = tmp_path_factory.mktemp("own cohort")
    (folder / "own.yaml").write_text(yaml.safe_dump(SETTINGS))
    rows = "".join("\t".join(("simulated", *row, "40\n")) for row in ROWS)
    (folder / "own.tsv").write_text(f"database\trecord\tsubject\tlabel\tstop_s\n{rows}", "utf-8")
    command = [sys.executable, "-m", "cardiodyn", "run", "results/demo/compare/claims.tsv"]
    command += ["results/demo/dde/table4.tsv", "results/demo/compare/features.tsv"]
    options = ["--cores", "1", "--configfile", "own.yaml"]
    done = subprocess.run([*command, *options], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr[-6000:]
    return folder / "results/demo"


@pytest.fixture
def tables(results):
    names = read_listing("compare")["tables"]
    return {name: read_table(results / f"compare/{name}.tsv") for name in names}


@pytest.fixture
def board(results):
    work, people = results / "compare/work", read_arrays(results / "data/people.npz")
    splits = SETTINGS["validation"] | {"train_share": 0.6667}
    records = make_cohort(**people, validation=splits, seed=0)
    cohort = records.with_windows(open_windows(work.glob("described/*.npz")))
    cohort = cohort.with_columns(**read_arrays(work / "1/fitted.npz"))
    first = read_results([work / "1/linear.npz", work / "1/boosted.npz"])
    return Scoreboard(cohort, [first], cohort.plan.draws(50, np.random.default_rng(0)))


def test_the_papers_pipeline_scores_as_in_the_dde_study(results, tables):
    theirs = read_table(results / "dde/table4.tsv").iloc[0]
    ours = tables["window_length"].iloc[0]
    assert (theirs.task, ours.family, ours.classifier) == (f"{SICK} vs {WELL}", *PAPER_PIPELINE)
    assert (ours.people, ours.windows) == (6, 28)
    expected = theirs[["kappa_held_out", "kappa_nested_low", "kappa_nested_high", "area_held_out"]]
    assert ours[["kappa", "kappa_low", "kappa_high", "area"]].tolist() == expected.tolist()
    assert tables["models"].kappa_55[0] == ours.kappa


def test_a_score_is_the_mean_of_its_partitions(tables):
    by_pipeline = tables["partitions"].groupby(["family", "classifier"]).kappa
    scores = tables["scores"][tables["scores"].level == "window"]
    expected = by_pipeline.mean()[zip(scores.family, scores.classifier, strict=True)]
    np.testing.assert_allclose(scores.kappa, expected, atol=1e-5)
    assert by_pipeline.std().max() > 0.01


def test_the_same_partition_twice_leaves_the_interval_as_wide(board):
    once, twice = (
        replace(board, partitions=board.partitions * count).scores_and_differences()[0]
        for count in (1, 2)
    )
    assert (once.kappa_high > once.kappa_low).any()
    assert once[["kappa_low", "kappa_high"]].equals(twice[["kappa_low", "kappa_high"]])


def test_an_ensemble_of_one_is_the_winner(tables):
    ensemble, members = tables["ensemble"], tables["ensemble_members"]
    assert ensemble.members.tolist() == [1, 2, 3]
    assert ensemble.kappa[0] == tables["scores"].kappa[0]
    np.testing.assert_allclose(ensemble.kappa_gain, ensemble.kappa - ensemble.kappa[0], atol=1e-5)
    columns = ["partition", "fold", "model", "delay_1", "delay_2"]
    winners = members[members["rank"] == 1]
    np.testing.assert_array_equal(winners[columns], tables["selections"][columns])


def test_a_difference_is_that_of_its_two_scores(tables):
    kappas = tables["scores"].set_index(["level", "classifier", "family"]).kappa
    # These people have one lead.
    assert set(family_names()) - set(tables["scores"].family) == {"coupling"}
    tried = tables["scores"].groupby("classifier").family.nunique()
    assert tried["logistic"] - 2 == tried["boosting"] == tried["least squares"]
    assert len(tables["differences"]) == 2 * sum(math.comb(count, 2) for count in tried)
    for row in tables["differences"].itertuples():
        first, second = (kappas[row.level, row.classifier, name] for name in (row.family, row.less))
        assert row.kappa == pytest.approx(first - second, abs=1e-3)


def test_a_rate_that_changes_no_record_is_not_tried(tables):
    assert "no record is sampled at over 250 Hz" in tables["common_rate"].note[0]


def test_the_exported_predictions_give_the_scores_that_are_reported(results, tables):
    table = read_table(results / "compare/predictions.tsv")
    assert set(table.groupby(["family", "classifier"]).size()) == {28}
    assert table.groupby("subject").fold.nunique().max() == 1
    for family, area in tables["areas"].set_index("family").area.drop([PLANTED, NOISE]).items():
        own = table[(table.family == family) & (table.classifier == "logistic")]
        assert roc_auc_score(own.actual == SICK, own[f"score_{SICK}"]) == pytest.approx(
            area, abs=0.01
        )
    features = read_table(results / "compare/features.tsv")
    assert features[["file", "start_s"]].equals(table[["file", "start_s"]].head(28))
    assert features.filter(regex="^(hrv|dde_).*").notna().any().sum() > 10


def test_the_detector_finds_the_simulated_beats(tables):
    total = tables["detector"].iloc[-1]
    assert total.annotated == tables["detector"].dropna(subset="database").annotated.sum() > 250
    assert min(total.sensitivity, total.precision) > 0.95
    assert tables["records"].fs_hz.tolist() == [250, 128, 250, 250, 128, 250, 250]


def test_what_does_not_apply_says_so(tables, board):
    detector = records.detector(dict(board.cohort.columns) | {"annotated": np.full(28, np.nan)}, {})
    assert "no record has beat" in detector.note[0]
    reasons = [claim.data for claim in claims(tables) if claim.verdict == "not testable"]
    for words in ("no class named AF", "lengths_s"):
        assert any(why.startswith("Does not apply") and words in why for why in reasons), words


def test_af_windows_are_split_by_their_annotations(board):
    def af_rhythm(af_share):
        cohort = replace(board.cohort, labels=["AF", "NSR"]).with_columns(af_share=af_share)
        results = {("AF vs NSR", *PAPER_PIPELINE): called}
        made_up = {("AF vs NSR", name, "logistic"): called for name in (PLANTED, NOISE)}
        return controls.af_rhythm(Scoreboard(cohort, [results], board.draws), made_up)

    person = board.cohort.person
    # Only the first person fibrillates, and only they are called AF. The third has no annotations.
    called = board.linear[PAPER_PIPELINE].with_scores(np.eye(2)[np.minimum(person, 1)])
    table = af_rhythm(np.select([person == 0, person == 2], [0.1, np.nan], 0)).set_index("rhythm")
    columns = ["people", "windows", "recall", "kappa"]
    assert table.loc[WITH_AF, columns].iloc[0].tolist() == [1, 8, 1, 1]
    assert table.loc[WITHOUT_AF, columns].iloc[0].tolist() == [1, 4, 0, 0]
    assert "no rhythm annotations" in af_rhythm(np.full(28, np.nan)).note[0]


@pytest.mark.parametrize(
    ("ours", "planted", "noise", "verdict"),
    [
        (0.1, 0.1, -0.1, "reproduced"),
        (0.1, 0.1, 0.1, "not testable"),
        (-0.1, 0.1, -0.1, "not reproduced"),
        (-0.1, -0.1, -0.1, "not testable"),
    ],
)
def test_the_main_verdict_follows_its_controls(tables, ours, planted, noise, verdict):
    known = tables["claim_controls"]
    known["gain_low"] = np.where(known.control == "planted", planted, noise)
    tables["differences"]["kappa_low"] = ours
    assert next(claims(tables)).verdict == verdict


@pytest.mark.parametrize("name", read_listing("compare")["figures"])
def test_each_figure_is_drawn_and_captioned(tables, tmp_path, name):
    reads = [
        tables[file.removesuffix(".tsv")]
        for file in read_listing("compare")["figures"][name]["reads"]
    ]
    save(getattr(plots, name)(*reads), tmp_path / "figure.png", "simulated", 30, True)
    with Image.open(tmp_path / "figure.png") as figure:
        caption = figure.text["Description"]
    assert ("not apply" in caption) == (name in ("headline", "optimism", "af_rhythm", "controls"))
    assert name in ("af_rhythm", "calibration") or "28 windows of 6" in caption
