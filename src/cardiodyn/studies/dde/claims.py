"""The paper's checkable statements, each against what this run found and against its controls.

A statement's test takes a ``Run``, so the controls meet the very test that the real data meet.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from scipy.stats import binom

from cardiodyn.dde.models import MODELS, POWERS, Terms, mirror, model_numbers
from cardiodyn.evaluation.claims import (
    NOT_REPRODUCED,
    Cases,
    Claim,
    Estimate,
    Finding,
    controlled,
    gains,
    score_claim,
    statement_claim,
    under,
    untestable_claim,
)
from cardiodyn.studies.dde import paper
from cardiodyn.studies.dde.harmonics import FIGURES, peaks_hz
from cardiodyn.studies.dde.names import (
    ALL_TASKS,
    EVERYONE,
    PAPER,
    PLANTED,
    PLANTED_IN_NSR,
    SEARCH,
    SHUFFLED,
)

_THREE_CLASS = "NSR vs AF vs CHF"
_MAIN = "An exhaustive search finds a DDE that tells NSR, AF and CHF apart (kappa)"
_WAYS = ("paper_way", "held_out")
_HARMONIC_CLAIMS = {
    1: "Fig. 1: a linear term's coefficient peaks at the signal's frequencies",
    2: "Fig. 2: those peaks remain under noise at -10 dB",
    3: "Fig. 3: a quadratic term's coefficient peaks at the coupled frequencies",
}


@dataclass(frozen=True)
class Run:
    """The study's tables, of the real data or of a control."""

    table4: pd.DataFrame
    choices: pd.DataFrame
    gain: pd.DataFrame

    def rows(self, selection: str) -> pd.DataFrame:
        return self.table4[self.table4.selection == selection].set_index("task")

    @property
    def winners(self) -> pd.DataFrame:
        return self.choices[self.choices.selection == SEARCH]


# What a statement's test finds the paper's way, and held out.
Test = Callable[[Run], tuple[Finding, Finding]]
# The runs of each kind of control, by its name.
Controls = Mapping[str, list[Run]]


def control_runs(tables: Mapping[str, pd.DataFrame]) -> dict[str, list[Run]]:
    """Part the controls' stacked ``table4``, ``choices`` and ``gain`` by control and run."""
    runs: dict[str, list[Run]] = {}
    for control, run in tables["table4"][["control", "run"]].drop_duplicates().to_numpy():
        own = {
            name: table[(table.control == control) & (table.run == run)]
            for name, table in tables.items()
        }
        runs.setdefault(control, []).append(Run(**own))
    return runs


def table4_claims(
    real: Run, controls: Controls, windows: pd.DataFrame, models: str | list[int] = "paper"
) -> Iterator[Claim]:
    """The paper's main claim, and then its other claims about ECG. ``models`` is the setting."""
    if PAPER not in set(real.table4.selection):
        why = f"It needs the classes {', '.join(paper.LABELS)} at {paper.FS_HZ} Hz."
        yield untestable_claim(_MAIN, f"{paper.TABLE_IV[_THREE_CLASS].kappa}", why)
        return
    data = _data(windows)

    def statement(wording: str, published: str, test: Test, positive: str | Finding) -> Claim:
        """``positive`` names a planted control, or is what another control found."""

        def judged(run: Run) -> Claim:
            return statement_claim(wording, published, *test(run), data=data)

        if isinstance(positive, str):
            positive = under(positive, judged(controls[positive][0]))
        return controlled(judged(real), positive, _shuffled(test, real, controls))

    yield from _scores(real, controls, windows)
    yield statement(
        "NSR is best separated: its three tasks have the highest kappas",
        "NSR tasks from 0.96, others up to 0.88",
        _nsr_is_easiest,
        PLANTED_IN_NSR,
    )
    if isinstance(models, list):
        why = "It needs the whole search, and dde.models lists some models."
        yield untestable_claim("The search selects nonlinear models, as in Table IV", "7 of 7", why)
        return
    yield statement(
        "Nonlinear terms are needed: their mean gain in kappa over linear models is above zero",
        "all 7 winners are nonlinear",
        _nonlinear_terms,
        PLANTED,
    )
    # What is said of the winners can be checked only if the search finds its own winners again.
    stable = _found_again(real)
    wording = "The three-class task selects a model with no linear term"
    claim = statement_claim(wording, "x1^2, x2^2, x1^3", *_purely_nonlinear(real), data=data)
    yield controlled(claim, positive=stable, negative=_purely_nonlinear_by_lot(real))
    yield statement(
        "The search selects the models of Table IV in most tasks, at any delays",
        "7 of 7 tasks",
        _same_models,
        stable,
    )
    yield statement(
        "The conditions differ in their dynamics: each task has a model of its own",
        "6 models in 7 tasks",
        _distinct_models,
        stable,
    )


def harmonic_claims(harmonics: pd.DataFrame, of_noise: pd.DataFrame) -> Iterator[Claim]:
    """``of_noise`` is the same scan with white noise in place of the two cosines."""
    for figure, wording in _HARMONIC_CLAIMS.items():
        # Figure 2 is Figure 1 under noise, and has no closed form of its own.
        exact = harmonics[harmonics.figure == (1 if figure == 2 else figure)]
        cases = Cases(
            harmonics[harmonics.figure == figure],
            ("the closed form", exact.assign(coefficient=exact.exact_coefficient)),
            ("white noise", of_noise[of_noise.figure == figure]),
        )
        expected = sorted(FIGURES[figure].peaks_hz)
        data = "simulated sums of cosines, as in the paper"
        yield cases.statement(wording, _in_hz(expected), partial(_peaks, expected), data)


def _peaks(expected: list[float], curve: pd.DataFrame) -> Finding:
    found = peaks_hz(curve, "coefficient", len(expected))
    return Finding(found == expected, f"largest peaks at {_in_hz(found)}")


def _in_hz(frequencies: list[float]) -> str:
    return ", ".join(f"{f:g}" for f in frequencies) + " Hz"


def _data(windows: pd.DataFrame) -> str:
    used = windows[windows.used_to_train > 0]
    people = used.groupby(["label", "database"], sort=False).subject.nunique()
    sources = ", ".join(f"{n} {label} from {database}" for (label, database), n in people.items())
    return f"{used.used.sum():,} windows of {sources}; the paper has {paper.DATA}"


def _shuffled(test: Test, real: Run, controls: Controls) -> Finding | None:
    """It holds if even one shuffle passes the test in every way that the real data do."""
    shuffles = controls.get(SHUFFLED, [])
    if not shuffles:
        return None
    passed = [way for way, finding in enumerate(test(real)) if finding.holds]
    n_passes = sum(all(test(run)[way].holds for way in passed) for run in shuffles)
    return Finding(n_passes > 0, f"{n_passes} of {len(shuffles)} shuffles of the labels pass")


def _scores(real: Run, controls: Controls, windows: pd.DataFrame) -> Iterator[Claim]:
    data = _data(windows)

    def claim(wording: str, published: float, cell: tuple[str, str, str], chance: float) -> Claim:
        """``cell`` is the selection, the task and the score's name in Table IV."""
        selection, task, score = cell

        def judged(run: Run, ways: tuple[str, str] = _WAYS) -> Claim:
            row = run.rows(selection).loc[task]
            first, second = (Estimate(row[f"{score}_{w}"], row[f"{score}_{w}_low"]) for w in ways)
            return score_claim(wording, published, first, second, chance=chance, data=data)

        def keeps_half(run: Run) -> tuple[Finding, Finding]:
            first, second = (judged(run, (way, way)).verdict != NOT_REPRODUCED for way in _WAYS)
            return Finding(first, ""), Finding(second, "")

        planted = under(PLANTED, judged(controls[PLANTED][0]))
        return controlled(judged(real), planted, _shuffled(keeps_half, real, controls))

    yield claim(_MAIN, paper.TABLE_IV[_THREE_CLASS].kappa, (SEARCH, _THREE_CLASS, "kappa"), 0)
    for score, name, chance in (("kappa", "kappa", 0.0), ("area", "ROC area", 0.5)):
        for task, published in real.rows(PAPER)[f"{score}_published"].dropna().items():
            wording = f"Table IV, {task}: {name} of the paper's model and delays"
            yield claim(wording, published, (PAPER, task, score), chance)
    # The abstract does not say against whom. Only this reading agrees with Table IV's matrices.
    used = windows.groupby("label").used.sum()[["NSR", "AF"]]
    yield claim(
        "Abstract: accuracy of detecting AF in 5 min, read as NSR vs AF",
        paper.AF_ACCURACY,
        (PAPER, "NSR vs AF", "accuracy"),
        used.max() / used.sum(),
    )


def _nsr_is_easiest(run: Run) -> tuple[Finding, Finding]:
    def finding(way: str) -> Finding:
        binary = run.rows(SEARCH)[f"kappa_{way}"].drop(_THREE_CLASS)
        with_nsr = binary.index.str.startswith("NSR")
        worst, best = binary[with_nsr].min(), binary[~with_nsr].max()
        return Finding(worst > best, f"NSR tasks from {worst:.3f}, others up to {best:.3f}")

    return finding("paper_way"), finding("held_out")


def _nonlinear_terms(run: Run) -> tuple[Finding, Finding]:
    def finding(protocol: str) -> Finding:
        row = run.gain[(run.gain.task == ALL_TASKS) & (run.gain.protocol == protocol)].iloc[0]
        return gains(Estimate(row.gain, row.low, row.high))

    return finding("paper_way"), finding("nested")


def _most(matches: pd.Series, what: str) -> Finding:
    return Finding(matches.mean() > 0.5, f"{matches.sum()} of {len(matches)} {what}")


def _is_pure(model: int) -> bool:
    return all(sum(POWERS[term]) > 1 for term in MODELS[model])


def _purely_nonlinear(run: Run) -> tuple[Finding, Finding]:
    rows = run.winners[run.winners.task == _THREE_CLASS].set_index("fold")
    pure = rows.model.map(_is_pure)
    overall = Finding(bool(pure[EVERYONE]), rows.terms[EVERYONE])
    return overall, _most(pure.drop(EVERYONE), "folds select one")


def _purely_nonlinear_by_lot(run: Run) -> Finding:
    """So many models are of that kind that a few shuffles could all miss them by luck."""
    share = np.mean([_is_pure(model) for model in model_numbers("paper")])
    n_folds = run.winners.fold.max()
    chance = share * binom.sf(n_folds // 2, n_folds, share)
    return Finding(chance > 0.05, f"models drawn by lot pass {chance:.0%} of the time")


def _form(model: int) -> Terms:
    """A model whichever way round its delays are named."""
    return min(MODELS[model], mirror(MODELS[model]))


def _same_models(run: Run) -> tuple[Finding, Finding]:
    winners = run.winners
    published = winners.task.map(lambda task: _form(paper.TABLE_IV[task].candidate.model))
    same, overall = winners.model.map(_form) == published, winners.fold == EVERYONE
    return _most(same[overall], "tasks"), _most(same[~overall], "searches within a fold")


def _found_again(run: Run) -> Finding:
    winners = run.winners
    forms, overall = winners.model.map(_form), winners.fold == EVERYONE
    own = winners.task.map(dict(zip(winners.task[overall], forms[overall], strict=True)))
    return _most((forms == own)[~overall], "searches within a fold find the task's model again")


def _distinct_models(run: Run) -> tuple[Finding, Finding]:
    """Different winners show different dynamics only if a task's own winner is stable."""
    forms = run.winners.model[run.winners.fold == EVERYONE].map(_form)
    n_models, n_tasks = forms.nunique(), len(forms)
    overall = Finding(n_models > n_tasks / 2, f"{n_models} models in {n_tasks} tasks")
    return overall, _found_again(run)


def sentences(table4: pd.DataFrame) -> list[str]:
    """The findings with which the report opens."""
    winners = table4[table4.selection == SEARCH]
    first = winners.iloc[0]
    papers = (
        f" The paper's is {first.equation_published}." if PAPER in set(table4.selection) else ""
    )
    overall = (
        f"On {first.people:,} people ({first.task}), the search chooses {first.equation}, where x "
        f"is a lead's standardised signal.{papers} Our winner has a kappa of "
        f"{first.kappa_paper_way:.2f} when scored the paper's way, on those it was trained on, and "
        f"{_held_out(first)} on held-out people; chance is 0."
    )
    if len(winners) == 1:
        return [
            overall,
            f"On people who were left out of the fit but helped to choose the model, it has "
            f"{first.kappa_after_selection:.2f}.",
        ]
    ranked = winners.iloc[1:].sort_values("kappa_held_out", kind="stable")
    worst, best = ranked.iloc[0], ranked.iloc[-1]
    return [
        overall,
        f"Held out, its tasks with two sides range from {_held_out(best)} for {best.task} to "
        f"{_held_out(worst)} for {worst.task}.",
    ]


def _held_out(row: pd.Series) -> str:
    return f"{Estimate(row.kappa_held_out, row.kappa_nested_low, row.kappa_nested_high):.2f}"
