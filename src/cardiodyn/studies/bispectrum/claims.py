"""The paper's checkable statements. The paper's protocol is taken to be a split by episode."""

from collections.abc import Iterator

import pandas as pd

from cardiodyn.evaluation.claims import Claim, Finding, score_claim, statement_claim
from cardiodyn.studies.bispectrum import paper
from cardiodyn.studies.bispectrum.design import (
    ANN,
    BY_EPISODE,
    BY_PERSON,
    DETECTION,
    ELM,
    NORMAL,
    SVM,
    TERMINATION,
    TITLES,
    TUNED_ELM,
)

_SIGNIFICANCE = 0.05
# How far from the paper's "about 3 Hz" a peak may lie.
_ABOUT_HZ = 2
# The smallest ratio of times in the paper's Table 1 is 24.
_FASTER = 5


def claims(table1: pd.DataFrame, coupling: pd.DataFrame, recordings: pd.DataFrame) -> list[Claim]:
    used = recordings[recordings["used"]]
    af = used[used["label"] != NORMAL]
    normal = used[used["label"] == NORMAL]
    af_data = _origin(af)
    both_data = f"{af_data}; {_origin(normal)} in place of the paper's private normal ones"
    data = dict.fromkeys(TITLES, both_data) | {TERMINATION: af_data}
    return [
        *_accuracies(table1, data),
        *_comparisons(table1, data),
        *_coupling(coupling.set_index("measure"), both_data),
        _class_sizes(af, af_data),
    ]


def _origin(rows: pd.DataFrame) -> str:
    databases = ", ".join(rows["database"].unique())
    return f"{len(rows)} recordings of {rows['subject'].nunique()} people from {databases}"


def _both_protocols(table1: pd.DataFrame, task: str, episode: str) -> list[pd.DataFrame]:
    """The classifiers' rows under the paper's protocol, and on people held out."""
    rows = table1[(table1["task"] == task) & (table1["episode"] == episode)]
    return [rows[rows["split"] == s].set_index("classifier") for s in (BY_EPISODE, BY_PERSON)]


def _accuracies(table1: pd.DataFrame, data: dict[str, str]) -> Iterator[Claim]:
    units = table1["episode"].unique()
    for task, title in TITLES.items():
        cases = [(TUNED_ELM, unit, "accuracy", "") for unit in units]
        cases += [(TUNED_ELM, units[0], "vote_accuracy", ", by a vote in each recording")]
        if task in (TERMINATION, DETECTION):
            cases += [(rival, units[0], "accuracy", "") for rival in (ANN, SVM)]
        for classifier, unit, score, how in cases:
            ours, held_out = (side.loc[classifier] for side in _both_protocols(table1, task, unit))
            yield score_claim(
                f"{title}: accuracy of the {classifier} on episodes of {unit}{how}",
                paper.published(task, classifier).accuracy,
                ours[score],
                held_out[score],
                chance=ours["largest_class"],
                data=data[task],
            )


def _comparisons(table1: pd.DataFrame, data: dict[str, str]) -> Iterator[Claim]:
    unit = table1["episode"].iloc[0]
    for task in (TERMINATION, DETECTION):
        ours, held_out = _both_protocols(table1, task, unit)
        subject = f"{TITLES[task]}, episodes of {unit}: the ELM"
        yield statement_claim(
            f"{subject} is more accurate than the ANN, the SVM and chance",
            _published(ours["published_accuracy"]),
            _most_accurate(ours),
            _most_accurate(held_out),
            data=data[task],
        )
        for column, verb in (("train_s", "trains"), ("test_s", "tests")):
            yield statement_claim(
                f"{subject} {verb} at least {_FASTER} times as fast as the ANN and the SVM",
                _published(ours[f"published_{column}"], " s"),
                _fastest(ours[column]),
                None,
                data=data[task],
            )


def _published(values: pd.Series, unit: str = "") -> str:
    return ", ".join(f"{name} {values[name]:g}{unit}" for name in (ELM, ANN, SVM))


def _most_accurate(rows: pd.DataFrame) -> Finding:
    accuracy = {name: rows.loc[name, "accuracy"] for name in (TUNED_ELM, ANN, SVM)}
    accuracy["chance"] = rows["largest_class"].iloc[0]
    evidence = ", ".join(f"{name} {value:.3f}" for name, value in accuracy.items())
    ours = accuracy.pop(TUNED_ELM)
    return Finding(ours > max(accuracy.values()), evidence)


def _fastest(seconds: pd.Series) -> Finding:
    # In words, as the times themselves differ on every run; they are in table1.tsv.
    beaten = {name: _FASTER * seconds[ELM] <= seconds[name] for name in (ANN, SVM)}
    evidence = ", ".join(f"{name}: {'yes' if won else 'no'}" for name, won in beaten.items())
    return Finding(all(beaten.values()), evidence)


def _coupling(coupling: pd.DataFrame, data: str) -> Iterator[Claim]:
    for measure, claim in (
        ("magnitude", "The bispectrum is higher in AF than in normal ECG (mean |B|)"),
        ("magnitude_unit_variance", "The bispectrum is higher in AF at unit variance too"),
        ("spread", "Coupling is spread wider in AF (share of the triangle with 90% of |B|)"),
        ("bicoherence", "The ECG is more nonlinear in AF (mean squared bicoherence)"),
    ):
        row = coupling.loc[measure]
        evidence = (
            f"median AF {row['af_median']:.3g}, normal {row['normal_median']:.3g}; "
            f"one-sided p = {row['p_af_higher']:.2g}"
        )
        finding = Finding(row["p_af_higher"] < _SIGNIFICANCE, evidence)
        yield statement_claim(claim, "higher in AF", finding, None, data=data)
    about = (paper.NORMAL_PEAK_HZ - _ABOUT_HZ, paper.NORMAL_PEAK_HZ + _ABOUT_HZ)
    for group, name, stated, (low, high) in (
        ("af", "AF", "{} to {} Hz".format(*paper.AF_BAND_HZ), paper.AF_BAND_HZ),
        (NORMAL, NORMAL, f"about {paper.NORMAL_PEAK_HZ} Hz", about),
    ):
        peak = coupling.loc[["peak_f1_hz", "peak_f2_hz"], f"{group}_median"]
        evidence = "median peak at ({:g}, {:g}) Hz".format(*peak)
        yield statement_claim(
            f"Coupling in {name} ECG peaks with both frequencies from {low} to {high} Hz",
            stated,
            Finding(peak.between(low, high).all(), evidence),
            None,
            data=data,
        )


def _class_sizes(af: pd.DataFrame, data: str) -> Claim:
    def listed(counts: dict[str, int]) -> str:
        return ", ".join(f"{count} {label}" for label, count in sorted(counts.items()))

    ours = af["label"].value_counts().to_dict()
    finding = Finding(ours == paper.RECORDINGS, listed(ours))
    return statement_claim(
        "The number of recordings in each AF class",
        listed(paper.RECORDINGS),
        finding,
        None,
        data=data,
    )
