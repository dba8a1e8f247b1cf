import re

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment

from cardiodyn.errors import InputError
from cardiodyn.jobs.cohorts import CohortRegistry
from cardiodyn.jobs.layout import WORKFLOW
from cardiodyn.studies.ordinal.design import check_pairs, check_rr_cohorts


def included(name):
    return pd.read_csv(WORKFLOW / f"cohorts/ordinal-{name}.tsv", sep="\t", comment="#")


def test_the_controls_are_the_best_match_in_age_of_the_same_sex():
    matched = included("matched")
    patients = matched.query("label == 'CHF'")
    pool = included("chf2db-nsr2db").query("database == 'nsr2db'").set_index("record")
    ages = patients["note_age"].fillna(patients["note_age"].mean()).to_numpy()
    cost = np.subtract.outer(ages, pool["note_age"].to_numpy()) ** 2
    cost[patients["note_sex"].to_numpy()[:, None] != pool["note_sex"].to_numpy()] = np.inf
    chosen = pool.index.get_indexer(matched.query("label == 'healthy'")["record"])
    assert len(set(chosen)) == len(patients) == 15
    assert cost[range(15), chosen].sum() == pytest.approx(cost[linear_sum_assignment(cost)].sum())


@pytest.mark.parametrize("name", ["matched", "chf2db-nsr2db"])
def test_ages_and_sexes_are_those_of_the_headers(physionet, name):
    for row in included(name).fillna({"note_age": -1, "note_sex": "?"}).itertuples():
        header = (physionet / row.database / "1.0.0" / f"{row.record}.hea").read_text()
        age, sex = re.search(r"Age: (\S+)\s+Sex: (\S)", header).groups()
        assert (row.note_age, row.note_sex) == (float(age.replace("?", "-1")), sex)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("\tCHF", "\tsick", "label the patients 'CHF'"),
        ("simulated-chf01", "somebody", "Make the two agree"),
        ("chf01\tCHF", "chf01\thealthy", "Make the two agree"),
        ("simulated\tchf0[12]", "#", "2 of the 3 people"),
    ],
)
def test_unsound_transfer_cohorts_are_refused(tmp_path, old, new, message):
    path = tmp_path / "mine.tsv"
    path.write_text(re.sub(old, new, (WORKFLOW / "cohorts/ordinal-demo.tsv").read_text()))
    with pytest.raises(InputError, match=message):
        check_demo_cohorts(["ordinal-demo", str(path)])


def check_demo_cohorts(names):
    registry = CohortRegistry("demo")
    check_rr_cohorts([registry.add("ordinal", name, signals=False, beats=True) for name in names])


def test_a_cohort_is_no_transfer_from_itself():
    with pytest.raises(InputError, match="Rename one"):
        check_demo_cohorts(["ordinal-demo", "ordinal-demo"])


def test_a_mistyped_feature_is_refused_with_the_nearest_name():
    with pytest.raises(InputError, match="Did you mean 'sdNN'"):
        check_pairs([["perm(3,4,3)", "SDNN"]], [1], [3])
