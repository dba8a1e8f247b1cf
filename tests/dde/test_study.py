"""The sharded search, the selection, and the ways of scoring."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial.distance import mahalanobis

from cardiodyn.comparison.performance import Performance
from cardiodyn.dde.search import Scores
from cardiodyn.errors import InputError
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.jobs.layout import WORKFLOW
from cardiodyn.pipelines import stored_moments
from cardiodyn.pipelines.dde_search import merge_shards, search_cohort
from cardiodyn.records.cohort import read_cohort
from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_files import last_beat_sample, read_header
from cardiodyn.records.windows import tile, window_starts
from cardiodyn.studies.dde.final_model import distances_from_others
from cardiodyn.studies.dde.names import LINEAR, SEARCH
from cardiodyn.studies.dde.protocols import evaluate
from cardiodyn.studies.dde.selection import choices

VALIDATION = {"splits": 6, "train_share": 0.67, "outer_folds": 4, "inner_splits": 4}
WINDOWS = {"fs_hz": 250, "length_s": 10, "train_every_s": 10, "leads": None}
LABELS = {f"{c}{i}": c for c in ("nsr", "af", "chf") for i in range(4)}
MODELS = [1, 6, 8, 12, 32]


def tiling(subject, seed=0):
    recording, _ = simulate(LABELS[subject], int(subject[-1]), 40, 250, seed)
    return tile(recording, [(0, 40)], WINDOWS)


@pytest.fixture(scope="module")
def cohort(cohort_of):
    return cohort_of(LABELS, VALIDATION)


@pytest.fixture(scope="module")
def batches(moments_of):
    """A batch for each record."""
    return [moments_of([(subject, tiling(subject))], 6) for subject in LABELS]


def shards(cohort, batches, n_shards=1):
    return [
        search_cohort(batches, cohort, cohort.plan.rounds, MODELS, shard=shard, n_shards=n_shards)
        for shard in range(n_shards)
    ]


@pytest.mark.parametrize("n_shards", [2, 7])
def test_shards_and_the_order_of_records_change_nothing(cohort, batches, n_shards):
    (whole,), split = shards(cohort, batches), merge_shards(shards(cohort, batches[::-1], n_shards))
    assert_array_equal(split.mean, whole.mean)
    assert_array_equal(split.minimum, whole.minimum)


def test_batches_and_their_parts_change_nothing(cohort, batches, moments_of, monkeypatch):
    # Parts of three windows, so that most records lie in two.
    monkeypatch.setattr(stored_moments, "_PART_BYTES", 15_000)
    tilings = [(subject, tiling(subject)) for subject in sorted(LABELS)]
    others = [moments_of(some, 6) for some in (tilings[1::2], [], tilings[::2])]
    assert others[0](["n_parts"])["n_parts"] > 6
    assert_array_equal(shards(cohort, others)[0].mean, shards(cohort, batches)[0].mean)


def test_a_missing_shard_is_refused(cohort, batches):
    with pytest.raises(InputError, match="do not hold each of the 111 candidates once"):
        merge_shards(shards(cohort, batches, 2)[:1])


def test_a_models_distance_limit_rests_on_each_persons_distance_from_the_others():
    rng = np.random.default_rng(0)
    person = np.sort(rng.integers(0, 9, 60))
    features = 100 + rng.normal(size=(60, 3)) + rng.normal(size=(9, 3))[person]
    expected = []
    for x, who in zip(features, person, strict=True):
        others = features[person != who]
        expected.append(mahalanobis(x, others.mean(axis=0), np.linalg.inv(np.cov(others.T))))
    assert_allclose(distances_from_others(features, person), expected)


def test_the_criterion_decides_and_the_first_of_tied_candidates_wins():
    names = np.array([[1, 3, 3], [6, 1, 2], [32, 1, 2], [32, 2, 1]])
    mean, minimum = np.array([[0.5, 0.6, 0.9, 0.9], [0.4, 0.1, 0.2, 0.3]])[:, :, None, None]
    for criterion, winner, tied, linear in (("mean", 2, 2, 6), ("minimum", 0, 1, 1)):
        table = choices(Scores(names, mean, minimum), tasks("ab"), criterion, with_paper=False)
        table = table.set_index("selection")
        found = table.loc[SEARCH, ["model", "delay_1", "delay_2", "tied"]].tolist()
        assert found == [*names[winner], tied]
        assert table.model[LINEAR] == linear


def test_only_the_papers_way_rewards_recognising_people(cohort_of):
    rng = np.random.default_rng(0)
    records = cohort_of({f"p{i:02d}": "ab"[i % 2] for i in range(16)}, VALIDATION | {"splits": 40})
    windows = {"key": np.repeat(records.subjects, 20), "trains": np.ones(320, dtype=bool)}
    cohort = records.with_windows(windows)
    winner = {"task": "a vs b", "selection": SEARCH, "model": 46, "delay_1": 5, "delay_2": 1}
    chosen = pd.DataFrame(winner | {"fold": range(5)})
    found = []
    for _ in range(20):
        # Features that identify the person and say nothing of the class.
        features = rng.normal(size=(16, 8))[cohort.person] + rng.normal(0, 0.1, (320, 8))
        (outcome,) = evaluate(chosen, cohort.with_columns(dde_46_5_1=features))
        seen, unseen = (Performance(own).kappa[0] for own in outcome.predictions.values())
        found.append((seen, outcome.on_splits[0], unseen))
    seen, held_out, unseen = np.mean(found, axis=0)
    assert seen > 0.4
    assert abs(held_out) < 0.15
    assert abs(unseen) < 0.15


def test_records_that_end_at_their_last_beat_give_the_papers_window_counts(physionet):
    annotators = {"nsrdb": "atr", "ltafdb": "atr", "chfdb": "ecg"}
    counts = dict.fromkeys(("NSR", "AF", "CHF"), 0)
    for row in read_cohort(WORKFLOW / "cohorts/three-class-full.tsv", annotators):
        record = physionet / row.database / "1.0.0" / row.record
        last = last_beat_sample(Path(f"{record}.{annotators[row.database]}"))
        end_s = last / read_header(record).frame_hz
        counts[row.label] += len(window_starts(0, end_s, 300))
    # Table IV has 3,869, 4,122 and 3,575.
    assert counts == {"NSR": 3870, "AF": 4129, "CHF": 3575}
