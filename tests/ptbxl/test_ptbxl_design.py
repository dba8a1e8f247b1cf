"""The parts of the study on PTB-XL, on made-up tables and features."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from cardiodyn.comparison.cohort import make_cohort
from cardiodyn.comparison.predictions import from_scores
from cardiodyn.errors import InputError
from cardiodyn.features.names import BANK
from cardiodyn.features.wide import usual_bank
from cardiodyn.jobs.settings import studies_for
from cardiodyn.pipelines.classifiers import Logistic
from cardiodyn.records.ptbxl import CLASSES, DATABASE, STATEMENTS, labelled_records
from cardiodyn.studies.ptbxl import design, experiments
from cardiodyn.studies.ptbxl.devices import devices_table
from cardiodyn.studies.ptbxl.people import classes_table, column_settings
from cardiodyn.studies.ptbxl.scores import with_combined, with_minirocket

SPLITS = {"splits": 1, "train_share": 2 / 3, "outer_folds": 3, "inner_splits": 1}


def test_a_record_has_the_class_of_each_statement_however_likely(tmp_path):
    codes = ["{'IMI': 0.0, 'LVH': 100.0}", "{'SR': 0.0}", "{'NORM': 80.0}"]
    same = {"patient_id": 7.0, "filename_lr": "a", "device": "d", "age": 50, "sex": 0}
    records = pd.DataFrame({"ecg_id": [1, 2, 5], "scp_codes": codes, "strat_fold": 3} | same)
    records.to_csv(tmp_path / DATABASE, index=False)
    (tmp_path / STATEMENTS).write_text(",diagnostic_class\nIMI,MI\nLVH,HYP\nSR,\nNORM,NORM\n")
    table = labelled_records(tmp_path)[list(CLASSES)]
    assert {n: list(row.index[row]) for n, row in table.iterrows()} == {
        1: ["MI", "HYP"],
        5: ["NORM"],
    }
    assert list(labelled_records(tmp_path, last_record=4).index) == [1]
    (tmp_path / STATEMENTS).write_text("<html>")
    with pytest.raises(InputError, match="is missing or damaged"):
        labelled_records(tmp_path)


def test_a_class_with_too_few_people_is_left_out_with_the_reason():
    records = pd.DataFrame({"subject": range(100), "fold": np.repeat(range(1, 11), 10)})
    records = records.assign(**dict.fromkeys(CLASSES, records.subject % 2 == 0))
    records["HYP"] &= records.subject < 94
    classes = classes_table(records)
    assert column_settings(classes)["label"] == ["NORM", "MI", "STTC", "CD"]
    assert classes.left_out[4].startswith("2 people of fold 10 have it and 8 do not")
    with pytest.raises(InputError, match="leaves no class enough people"):
        column_settings(classes_table(records[:90]))


def test_the_demo_refuses_the_study_and_so_fetches_nothing():
    assert "ptbxl" not in studies_for({"dataset": "demo", "studies": ["dde"]})
    with pytest.raises(InputError, match="has no demo"):
        studies_for({"dataset": "demo", "studies": ["ptbxl"]})


@pytest.mark.parametrize(("first", "second"), design.CONTRASTS)
def test_the_banks_of_a_contrast_differ_in_one_thing(first, second):
    one, other = (experiments._draw(kind, 12, np.random.default_rng(1)) for kind in (first, second))
    pairs = list(zip(one.ddes, other.ddes, strict=True))
    differing = {name for a, b in pairs for name in vars(a) if vars(a)[name] != vars(b)[name]}
    assert differing == {{design.PLAIN: "view", design.OWN_LEAD: "leads"}.get(second, "terms")}


def test_a_part_of_the_bank_holds_only_its_own_lead():
    bank, leads = usual_bank(12), [f"<{number}>" for number in range(12)]
    texts = list(bank.equations(leads).values())
    parts = [part for part in experiments._parts(bank, leads) if part[0] == "lead"]
    assert len({len(places) for *_, places in parts}) == 1
    for _, name, gains, places in parts:
        columns = [*gains, *(column for place in places for column in bank.columns_of(place))]
        assert {lead for lead in leads for column in columns if lead in texts[column]} == {name}


def two_classes(n_people, **more):
    is_ill, names = np.arange(n_people) % 2 == 0, [f"{number:05}" for number in range(n_people)]
    labels, answers = np.where(is_ill, "ill", "well"), np.where(is_ill, 0, 1)[:, None]
    asked = {"questions": np.array(["MI"]), "answers": answers} | more
    cohort = make_cohort(names, names, labels, ["ill", "well"], SPLITS, 0, **asked)
    return cohort.with_columns(trains=np.ones(n_people, dtype=bool)), is_ill


def test_scores_are_combined_as_log_odds_and_the_stored_ones_go_by_record():
    cohort, _ = two_classes(6)
    (task,) = cohort.tasks

    def always(score):
        return from_scores(cohort.person, cohort.classes, np.tile([score, 1 - score], (6, 1)))

    members = zip(design.MEMBERS[design.WITH_BEAT], (0.9, 0.5, 0.1), strict=True)
    results = with_combined({(task.name, *pair): always(p) for pair, p in members}, cohort)
    assert_allclose(results[task.name, *design.ANY].scores[:, 0], 0.75)
    assert_allclose(results[task.name, *design.WITH_BEAT].scores[:, 0], 0.5)
    stored = pd.DataFrame({"MI": np.arange(8) / 10})[::-1]
    found = with_minirocket(results, cohort, stored)[task.name, *design.MINIROCKET]
    assert_array_equal(found.scores[:, 0], np.arange(6) / 10)


def test_a_feature_that_only_one_device_has_is_lost_when_that_is_held_out():
    site = np.repeat(["odd", "usual", "other", "rare"], [100, 100, 96, 4])
    cohort, is_ill = two_classes(300, site=site)
    features = np.random.default_rng(0).normal(size=(300, 2))
    features[np.arange(300), np.where(site == "odd", 0, 1)] += 4 * is_ill
    cohort, draws = cohort.with_columns(**{BANK: features}), np.ones((1, 300), dtype=np.int64)
    table = devices_table(cohort, Logistic([1]), draws, 0).set_index("device")
    assert table.held_out["odd"] < 0.65 < 0.75 < table.seen["odd"]
    assert table.held_out["usual"] > 0.8
    assert table.left_out["rare"] == "it recorded under 5% of the people"
