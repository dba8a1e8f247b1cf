"""report.html of a user's own cohort: a short page about that cohort alone."""

from pathlib import Path
from typing import Any

import pandas as pd

from cardiodyn.dde.models import Candidate, written_out
from cardiodyn.evaluation.claims import Claim, Estimate
from cardiodyn.records.covariates import COVARIATES
from cardiodyn.report.cells import grid
from cardiodyn.report.images import embed
from cardiodyn.report.outline import TABLE
from cardiodyn.report.page import MAX_BYTES, Run
from cardiodyn.report.sections import Section
from cardiodyn.report.templating import template
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.compare.answers import QUESTION
from cardiodyn.studies.compare.design import ALL, ALL_SITES, PRIMARY, WINDOW, compared, title
from cardiodyn.studies.dde.names import SEARCH

_FIGURES = ("areas", "calibration")
_FEATURES_SHOWN, _SIGNIFICANT = 8, 0.05

# A table's cells as text, with its header first.
Cells = list[list[str]]


def render_cohort(run: Run, notes: list[str], fs_hz: float) -> str:
    """``notes`` are those on the cohort table. ``fs_hz`` is the rate of the DDE's delays."""
    sections = {section.study: section for section in run.sections}
    of_leads = read_arrays(run.folder / "data/people.npz", ["notes"])["notes"].tolist()
    values = {
        "cohort": run.census["cohorts"][0],
        "databases": run.census["databases"],
        "notes": [*notes, *of_leads],
        "left_out": grid(read_table(run.folder / "dde/left_out.tsv")),
        "files": [e.item for s in run.sections for e in s.exhibits if _is_worth_a_link(e)],
        "provenance": run.provenance,
        "compare": None,
    }
    if "compare" in sections:
        values["compare"] = _comparison(run.folder, sections["compare"])
    else:
        values["search"] = _search(read_table(run.folder / "dde/table4.tsv"), fs_hz)
    return template("cohort.html.jinja").render(values)


def _comparison(folder: Path, section: Section) -> dict[str, Any]:
    def table(name: str) -> pd.DataFrame:
        return read_table(folder / f"compare/{name}.tsv")

    assert section.scorecard is not None
    claims, equations = section.scorecard.claims, table("equations")
    figures = [e for e in section.exhibits if e.item.kind != TABLE and e.item.name in _FIGURES]
    pictures = embed([folder / figure.item.file for figure in figures], MAX_BYTES // 2)
    *answers, caveats = (row["finding"] for row in section.findings)
    return {
        "answers": answers,
        "caveats": caveats,
        "questions": [claim for claim in claims if claim.claim.startswith(QUESTION)],
        "further": [claim for claim in claims if _is_further(claim)],
        "first_task": table("areas").task[0],
        "figures": {e.item.name: (e, one) for e, one in zip(figures, pictures, strict=True)},
        "by_class": _by_class(table("diagnostics")),
        "added": _by_family(table("added"), {"area": "ROC area", "gain": "Gain"}),
        "within": _by_family(
            table("within_person"), {"difference": "Difference", "share": "Share of people"}
        ),
        "sites": _sites(table("sites")),
        "people": _people(table("people")),
        "features": _features(table("differing_features")),
        "equations": [] if "note" in equations else _equations(equations),
        "method": table("method").method[0],
    }


def _is_further(claim: Claim) -> bool:
    """Whether it is one of the comparison's other questions, and bears on this cohort."""
    is_moot = claim.data.startswith("Does not apply") and "compare.controls" not in claim.data
    return not claim.claim.startswith(QUESTION) and not is_moot


def _is_worth_a_link(exhibit: Any) -> bool:
    has_content = exhibit.grid is not None and exhibit.grid.header != ["note"]
    return has_content and not exhibit.simulated


def _by_class(table: pd.DataFrame) -> Cells:
    rows = table[(table.family == PRIMARY[0]) & (table.classifier == PRIMARY[1])]
    # With about one window a person, and for a column's no, the rows would only repeat others.
    if rows.windows.sum() < 1.5 * rows.people.sum():
        rows = rows[rows.level == WINDOW]
    rows = rows[~rows.label.isin("not " + rows.label)]
    scores = ("area", "sensitivity", "specificity")
    return [
        ["Class", "Per", "People", "ROC area", "Sensitivity", "Specificity"],
        *(
            [row.label, row.level, f"{row.people:,}", *(_quoted(row, name) for name in scores)]
            for _, row in rows.iterrows()
        ),
    ]


def _by_family(table: pd.DataFrame, scores: dict[str, str]) -> Cells:
    """The rows of logistic regression. Of several tasks, only all families and the covariates."""
    if "note" in table:
        return []
    if "classifier" in table:
        table = table[table.classifier == PRIMARY[1]]
    shown = compared(set(table.family)) if table.task.nunique() == 1 else [ALL, COVARIATES]
    return [
        ["Task", "Family", *scores.values()],
        *(
            [row.task, title(row.family), *(_quoted(row, name) for name in scores)]
            for _, row in table[table.family.isin(shown)].iterrows()
        ),
    ]


def _sites(table: pd.DataFrame) -> Cells:
    if "note" in table or (table.site == ALL_SITES).all():
        return []
    return [
        ["Task", "Site held out", "People", "ROC area", "Accuracy"],
        *(
            [row.task, str(row.site), f"{row.people:,}", _quoted(row, "area"), _share(row)]
            for _, row in table[table.family == ALL].iterrows()
        ),
    ]


def _people(table: pd.DataFrame) -> Cells:
    labels, names = (list(dict.fromkeys(table[column])) for column in ("label", "characteristic"))
    values = table.set_index(["characteristic", "label"]).value.to_dict()
    return [
        ["", *labels],
        *([name, *(str(values.get((name, n), "")) for n in labels)] for name in names),
    ]


def _features(table: pd.DataFrame) -> Cells:
    rows = table[table.q < _SIGNIFICANT].groupby("label", sort=False).head(_FEATURES_SHOWN)
    if rows.empty:
        return []
    return [
        ["Class", "Feature", "Is", "Median", "In the rest", "q"],
        *(
            [
                row.label,
                row.feature,
                f"{row.direction}, {row.compared}",
                f"{row['median']:.3g}",
                f"{row.median_of_rest:.3g}",
                f"{row.q:.1g}" if row.q >= 0.0001 else "< 0.0001",
            ]
            for _, row in rows.iterrows()
        ),
    ]


def _equations(table: pd.DataFrame) -> list[tuple[str, str, int, int]]:
    """Each task's equation on everyone, with how many of how many folds chose the same."""
    found = []
    for task, rows in table.groupby("task", sort=False):
        chosen, *of_folds = rows.equation
        found.append((str(task), chosen, of_folds.count(chosen), len(of_folds)))
    return found


def _search(table4: pd.DataFrame, fs_hz: float) -> Cells:
    return [
        ["Task", "Equation", "Held-out kappa"],
        *(
            [
                row.task,
                written_out(Candidate(row.model, row.delay_1, row.delay_2), fs_hz),
                _quoted(row, "kappa_nested"),
            ]
            for _, row in table4[table4.selection == SEARCH].iterrows()
        ),
    ]


def _quoted(row: pd.Series, name: str) -> str:
    if name not in row or pd.isna(row[name]):
        return ""
    return f"{Estimate.of(row, name):z.2f}".replace("95%: ", "").replace("-", "−")


def _share(row: pd.Series) -> str:
    return "" if pd.isna(row.get("accuracy")) else f"{row.accuracy:.0%}"
