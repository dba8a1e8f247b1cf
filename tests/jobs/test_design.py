"""A user's table with its own columns, and what is decided from it before the heavy work."""

import numpy as np
import pytest
from snakemake.utils import update_config

from cardiodyn.errors import InputError
from cardiodyn.jobs import design
from cardiodyn.jobs.cohorts import CohortRegistry, configured_table
from cardiodyn.jobs.config_check import validated
from cardiodyn.jobs.forecast import example_of, forecast, size_of
from cardiodyn.jobs.inputs import Records
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.own_files import register
from cardiodyn.jobs.receipts import write_receipt
from cardiodyn.jobs.screening import screen
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.records.covariates import as_features
from cardiodyn.records.simulate import simulate

COLUMNS = {"file": "ECG", "subject": "Patient ID", "label": "dx", "fold": "part"}
HEADER = "ECG,Patient ID,dx,part,age,ward,MI,CD,label"
LINES = [
    f"r{i}.csv,{i},{'ab'[i % 2]},{i // 4 + 1}.0,{40 + i},W  {i % 2},{i % 2},no,x" for i in range(16)
]


@pytest.fixture
def configured(tmp_path):
    def make(lines=LINES, header=HEADER, columns=None, **changes):
        path = tmp_path / f"{len(list(tmp_path.iterdir()))}.tsv"
        path.write_text("\n".join([header, *lines]))
        config = read_yaml(ROOT / "config.yaml")
        update_config(config, {"cohort": str(path), "columns": COLUMNS | (columns or {})} | changes)
        config = validated(config)
        table = configured_table(config)
        cohort = CohortRegistry("own", 1, 1).add("dde", table, signals=True, beats=False)
        design.check_design(cohort, config)
        return table, cohort, config

    return make


def test_columns_go_by_the_users_names_and_the_rest_are_named_once(configured, caplog):
    table, _, _ = configured(
        header=HEADER.replace("ward", "unit"), columns={"site": "unit", "covariates": "age"}
    )
    row = table.rows[1]
    assert (row.subject, row.label, row.fold, row.site, row.covariates) == (
        "1",
        "b",
        "1",
        "W 1",
        ("41",),
    )
    assert (row.named, row.hints.unit) == ("r1.csv", None)
    assert caplog.text.count("not used: MI, CD, label.") == 1
    assert "MI, CD, label" in table.notes[0]


def test_yes_or_no_columns_give_a_model_each_and_may_be_unknown(configured):
    lines = [
        line.replace(",no,", f",{['TRUE', 'NA', '0'][i % 3]},") for i, line in enumerate(LINES)
    ]
    table, _, config = configured(lines, columns={"label": ["MI", "CD"]})
    assert [row.answers for row in table.rows[:3]] == [(False, True), (True, None), (False, False)]
    assert design.model_files(config) == ["models/MI", "models/CD"]
    assert design.why_not_the_papers_way(table.rows, config) == "takes one column of classes"
    config["columns"]["label"] = ["../a b", "../A;b"]
    assert design.model_files(config) == ["models/_a_b", "models/_A_b.2"]


def test_a_fold_that_is_left_out_is_gone_and_another_may_be_kept_apart(configured):
    table, _, config = configured(validation={"left_out_folds": "4"})
    assert {row.fold for row in table.rows} == {"1", "2", "3"}
    assert not design.why_not_the_papers_way(table.rows, config)
    config["validation"]["test_fold"] = 3
    assert "keeps no fold apart" in design.why_not_the_papers_way(table.rows, config)


def changed(line, old, new):
    return [text.replace(old, new) if i == line else text for i, text in enumerate(LINES)]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"columns": {"label": "diagnosis"}}, "'diagnosis' is missing.*are: ECG, Patient ID, dx"),
        ({"header": "a,b,c,d,e,f,g,h,i"}, "'ECG', 'Patient ID', 'dx', 'part' are missing.*a, b, c"),
        ({"lines": changed(9, ",9,", ",0,")}, "line 11: '0' is in fold '3' here, and in fold '1'"),
        ({"lines": changed(0, ",1.0,", ",,")}, "line 2: 'fold' is empty"),
        (
            {"lines": changed(3, "43", ">89"), "columns": {"covariates": ["age"]}},
            "line 5: age '>89'",
        ),
        (
            {
                "lines": [*changed(3, "43", "950"), 'r,16,a,1,"1,234"'],
                "columns": {"covariates": "age"},
            },
            "line 18: age '1,234' may be thousands",
        ),
        ({"columns": {"label": ["dx"]}}, "dx 'a' is neither yes nor no"),
        ({"columns": {"label": ["CD"]}}, "class 'CD' has 0 of the 3 people"),
        ({"columns": {"covariates": ["dx"]}}, "names 'dx' twice"),
        ({"validation": {"test_fold": 9}}, "fold '9', which the cohort does not have.*1, 2, 3, 4"),
        ({"validation": {"test_fold": 1}, "columns": {"fold": None}}, "the cohort has none"),
        ({"validation": {"test_fold": 1, "left_out_folds": [1]}}, "fold '1' is in both"),
        ({"validation": {"tuning_fold": 1, "left_out_folds": [3, 4]}}, "left to train on"),
        ({"compare": {"families": ["hvr"]}}, "compare.families holds 'hvr'"),
    ],
)
def test_a_faulty_design_is_refused(configured, changes, message):
    with pytest.raises(InputError, match=message):
        configured(**changes)


def test_a_covariate_is_numbers_or_categories_and_either_may_be_missing():
    np.testing.assert_array_equal(as_features(["1,5", "", "3"]), [[1.5, 0], [np.nan, 1], [3, 0]])
    assert as_features(["m", "", "m"]).tolist() == [[0, 1], [1, 0], [0, 1]]


def test_the_search_takes_a_part_of_the_people_with_every_class_and_the_tuning_fold(configured):
    lines = [f"r{i},{i},{'rare' if i < 8 else 'ab'[i % 2]},{i % 8},,,,," for i in range(400)]
    settings = {"dde": {"search_people": 60}, "validation": {"tuning_fold": 7}}
    table, _, config = configured(lines, **settings)
    searched = design.searched_records(table.rows, config)
    rows = [row for row in table.rows if row.key in searched]
    assert (len(rows), sum(row.fold == "7" for row in rows)) == (60, 20)
    assert sum(row.label == "rare" for row in rows) >= 6
    assert design.searched_records(table.rows[::-1], config) == searched
    assert design.searched_records(table.rows, config | {"seed": 1}) != searched


@pytest.fixture
def screened(configured, tmp_path):
    """Screens 16 files of the same three leads. ``odd`` gives some files' leads by their number."""
    x = simulate("nsr", 2, 10, 100, seed=1)[0].read_s()
    signals = {"I": x[0], "II": x[1], "V1": -x[0], "V2": -x[1], "III": 0 * x[0]}

    def make(odd, leads=None):
        for i in range(16):
            names = odd.get(i, ["I", "II", "V1"])
            values = np.column_stack([np.arange(1000) / 100, *(signals[n.upper()] for n in names)])
            header = ",".join(["time", *names])
            np.savetxt(tmp_path / f"r{i}.csv", values, "%.4f", ",", header=header, comments="")
        windows = {"length_s": 10, "leads": leads}
        table, cohort, config = configured(windows=windows)
        files = {
            key: {"path": str(rows[0].file), "hints": {}}
            for key, rows in cohort.rows_by_key.items()
        }
        write_receipt(
            receipt := str(tmp_path / "x.signals.json"), register(files, table.examples())
        )
        records = Records([receipt])
        found = screen(records, table.rows, [], config["windows"], 0.2)
        tilings = dict(records.tilings(cohort.spans(), config["windows"]))
        read = [tilings[row.key].recording.read(0, 9) for row in found.rows]
        return found, read, (table, cohort, config)

    return make


def test_leads_are_matched_by_name_in_any_order_and_the_run_says_what_it_will_do(screened):
    found, read, (table, cohort, config) = screened({5: ["v1", "I", "II"]})
    assert (found.leads, found.notes) == (["I", "II", "V1"], [])
    np.testing.assert_array_equal(read[5], read[0])
    example = example_of(table, config)
    assert size_of(table, example) == 16 * 1.5**2
    plan = forecast(cohort, example, config)
    for words in ("16 people", "16 windows of 3 leads", "GB of disk", "compare.controls=false"):
        assert words in plan


def test_leads_of_other_names_go_by_position_with_a_note(screened):
    found, read, _ = screened({5: ["II", "I", "V2"]})
    assert found.leads == ["", "", ""]
    assert "by position" in found.notes[0]
    np.testing.assert_array_equal(read[5][0], read[0][1])


def test_leads_are_chosen_by_name_and_a_file_without_them_is_left_out(screened):
    found, read, _ = screened({5: ["V2", "V1", "II"], 15: ["I", "II", "V2"]}, "v1, II")
    assert (found.leads, found.left_out.file.tolist()) == (["V1", "II"], ["r15.csv"])
    np.testing.assert_array_equal(read[5], read[0])


def test_people_without_a_usable_window_are_listed_until_too_few_remain(screened):
    flat = ["I", "II", "III"]
    found, _, _ = screened({3: flat})
    assert (len(found.rows), found.left_out.subject.tolist()) == (15, ["3"])
    with pytest.raises(InputError, match="Class 'b' has 2 people"):
        screened(dict.fromkeys(range(1, 12, 2), flat))
    with pytest.raises(InputError, match=r"differ in their number of leads.*leads: 2"):
        screened({3: ["I", "II"]})
