"""The study's experiments. Each gives held-out predictions by (task, what was tried...)."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cardiodyn.comparison.cohort import Cohort
from cardiodyn.comparison.planted import NOISE, PLANTED, planted_features
from cardiodyn.comparison.predictions import Results
from cardiodyn.comparison.validation import validate
from cardiodyn.dde.bank import DDE, Bank, bank_features, draw_bank
from cardiodyn.dde.kernels.bank_fits import FS_HZ
from cardiodyn.features.masks import with_masks
from cardiodyn.features.names import BANK, MASKS
from cardiodyn.features.wide import usual_bank
from cardiodyn.pipelines.classifiers import Classifier
from cardiodyn.pipelines.families import make_pipeline
from cardiodyn.pipelines.winners import Winners
from cardiodyn.records.windows import Tiling
from cardiodyn.seeds import generator
from cardiodyn.signals.resampling import resample
from cardiodyn.studies.ptbxl import design

_NOISE_FEATURES = 4


def compare_pipelines(
    cohort: Cohort,
    pipelines: Iterable[design.Pair],
    winners: Mapping[str, Winners],
    classifiers: Mapping[str, Classifier],
    seed: int,
) -> Results:
    """By (task, features, classifier)."""
    rng = generator(seed, "ptbxl", "made up")
    planted = [planted_features(task.targets(cohort.classes), rng) for task in cohort.tasks]
    noise = rng.normal(size=(len(cohort.person), _NOISE_FEATURES))
    cohort = cohort.with_columns(**{PLANTED: np.hstack(planted), NOISE: noise})
    return {
        (task.name, features, name): validate(
            make_pipeline(features, classifiers[name], winners[task.name]), cohort, task
        )
        for features, name in pipelines
        for task in cohort.tasks
    }


def parts_of_the_bank(cohort: Cohort, logistic: Classifier) -> Results:
    """Some of the family's DDEs alone, by (task, kind of part, its name, its number of DDEs)."""
    bank, features = usual_bank(len(cohort.leads)), cohort.columns[BANK]
    results: Results = {}
    for kind, name, gains, places in _parts(bank, cohort.leads):
        columns = [*gains, *(column for place in places for column in bank.columns_of(place))]
        results |= _each_class(cohort, features[:, columns], logistic, kind, name, len(places))
    return results


def banks_of_a_kind(
    cohort: Cohort,
    tilings: Iterable[tuple[str, Tiling]],
    kind: str,
    n_banks: int,
    logistic: Classifier,
    seed: int,
) -> Results:
    """By (task, kind, the bank's number). Banks of one number differ only as their kinds say."""
    banks = [
        _draw(kind, len(cohort.leads), generator(seed, "ptbxl", "bank", number))
        for number in range(n_banks)
    ]
    row_of = {key: row for row, key in enumerate(cohort.columns["key"].tolist())}
    features = np.empty((n_banks, len(row_of), len(banks[0].feature_names())), np.float32)
    for key, tiling in cohort.own_windows(tilings):
        (window,) = tiling.read(training_only=False)
        masks_s = json.loads(cohort.columns[MASKS][row_of[key]])
        leads = resample(with_masks(window.signals, tiling.fs_hz, masks_s), tiling.fs_hz, FS_HZ)
        features[:, row_of[key]] = [bank_features(bank, leads[None], FS_HZ)[0] for bank in banks]
    results: Results = {}
    for number, own in enumerate(features):
        results |= _each_class(cohort, own, logistic, kind, number)
    return results


def _each_class(
    cohort: Cohort, features: NDArray[Any], logistic: Classifier, *key: object
) -> Results:
    cohort, pipeline = cohort.with_columns(**{BANK: features}), make_pipeline(BANK, logistic)
    return {(task.name, *key): validate(pipeline, cohort, task) for task in cohort.tasks}


def _draw(kind: str, n_leads: int, rng: np.random.Generator) -> Bank:
    is_linear = kind in (design.LINEAR_TERMS, design.PLAIN_LINEAR)
    bank = draw_bank(n_leads, rng, linear=is_linear, own_lead=kind == design.OWN_LEAD)
    if kind in (design.PLAIN, design.PLAIN_LINEAR):
        return replace(bank, ddes=tuple(replace(dde, view="plain") for dde in bank.ddes))
    return bank


def _parts(bank: Bank, leads: Sequence[str]) -> Iterator[tuple[str, str, list[int], list[int]]]:
    """Each part's kind and name, the leads whose gains it has, and the places of its DDEs.

    The parts of the leads are equally large, and so are those of the delays.
    """
    for size in design.SIZES:
        yield "size", str(size), list(range(bank.n_leads)), list(range(size))
    used = [_leads_and_longest_delay(dde) for dde in bank.ddes]
    of_leads = [[k for k, (own, _) in enumerate(used) if own == {n}] for n in range(bank.n_leads)]
    for lead, places in enumerate(of_leads):
        yield "lead", leads[lead], [lead], places[: min(map(len, of_leads))]
    bands = np.searchsorted(design.DELAY_BANDS_MS, [longest_ms for _, longest_ms in used])
    for band, last_ms in enumerate(design.DELAY_BANDS_MS):
        places = np.flatnonzero(bands == band)[: np.bincount(bands).min()].tolist()
        first_ms = design.DELAY_BANDS_MS[band - 1] + 10 if band else 10
        yield "delay", f"{first_ms} to {last_ms}", [], places


def _leads_and_longest_delay(dde: DDE) -> tuple[set[int], int]:
    """The leads that an equation uses, and its longest delay in ms, backward or ahead."""
    factors = [factor for term in dde.terms for factor in dde.factors(term)]
    longest_ms = max(abs(delay) for _, delay, _ in factors) * 1000 // FS_HZ
    return {dde.target, *(lead for lead, _, _ in factors)}, longest_ms
