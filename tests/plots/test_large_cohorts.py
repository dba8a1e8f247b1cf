"""Figures of made-up tables with many classes, tasks or people keep their size, and say so."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from cardiodyn.dde.models import candidates
from cardiodyn.evaluation.tasks import tasks
from cardiodyn.features.names import LEVEL
from cardiodyn.features.registry import family_names
from cardiodyn.pipelines.names import BOOSTING, LEAST_SQUARES, LOGISTIC
from cardiodyn.plots import bispectrum, compare, dde, ode, ordinal
from cardiodyn.plots.style import GREY, class_colours
from cardiodyn.plots.timeline import timeline
from cardiodyn.studies.compare.design import WINDOW, compared
from cardiodyn.studies.dde.names import SEARCH
from cardiodyn.studies.dde.selection import landscape

LABELS = [f"diagnosis with a long name {number}" for number in range(50)]
TASKS = tasks(LABELS)
NAMES = [task.name for task in TASKS]


def made_up(numbers, **keys):
    """A row for each combination of the keys, with random shares in the columns `numbers`."""
    table = pd.MultiIndex.from_product(keys.values(), names=keys).to_frame(index=False)
    rng = np.random.default_rng(0)
    return table.assign(**{name: rng.uniform(size=len(table)) for name in numbers.split()})


def table4():
    table = made_up("kappa_paper_way kappa_held_out area_paper_way area_nested", task=NAMES)
    table.loc[0, ["area_paper_way", "area_nested"]] = np.nan
    return table.assign(
        selection=SEARCH,
        model=6,
        terms="x1, x2",
        equation="dx/dt = a1 x(t - 4 ms) + a2 x(t - 8 ms)",
        delay_1=1,
        delay_2=2,
        people=50,
        windows=100,
    )


def decisions():
    table = made_up("distance paper_way nested", task=NAMES, person=range(50), window=range(2))
    sides = np.array([task.side_of for task in TASKS]).repeat(2)
    return table.assign(selection=SEARCH, label=np.take(LABELS, table.person), side=sides)[
        sides >= 0
    ]


def search_scores():
    """Each task's kappa is its place among the tasks, as a share."""
    tried = candidates([1, 6], 5)
    mean = np.tile(np.arange(len(NAMES)) / len(NAMES), (len(tried), 1, 1))
    ranking = pd.DataFrame({"rank": 1, "model": [6] * len(NAMES)})
    return landscape(SimpleNamespace(candidates=tried, mean=mean), ranking) | {"n_splits": 3}


def scores():
    classifiers = [LOGISTIC, LEAST_SQUARES, BOOSTING]
    table = made_up(
        "kappa", task=NAMES, family=compared([*family_names(), LEVEL]), classifier=classifiers
    )
    table = table.assign(kappa_low=table.kappa - 0.1, kappa_high=table.kappa + 0.1)
    return table.assign(level=WINDOW, people=50, windows=100, partitions=1)


def optimism():
    numbers = "paper_way after_selection held_out nested_low nested_high"
    return made_up(numbers, task=NAMES, family=compared([*family_names(), LEVEL])).assign(
        published=np.nan
    )


def classified():
    shares = np.random.default_rng(0).dirichlet(np.linspace(0.01, 0.2, 50), size=40)
    windows = [
        {"start_s": 60 * k, "stop_s": 60 * k + 60, "label": LABELS[row.argmax()], "flags": []}
        | {"scores": dict(zip(LABELS, row, strict=True))}
        for k, row in enumerate(shares)
    ]
    model = {"labels": LABELS, "window_s": 60, "held_out": {"kappa": 0.5}}
    model["trained_on"] = {"people": 150, "data": "simulated"}
    result = {"name": "r", "label": LABELS[0], "unlike_training_data": False, "disclaimer": ""}
    return result | {"windows": windows, "model": model}


def recordings():
    numbers = "magnitude magnitude_unit_variance spread bicoherence"
    return made_up(numbers, label=LABELS, subject=range(4)).assign(used=True, unit="mV")


def records():
    numbers = (
        "stable_normal stable_abnormal majority_rate accuracy_ode accuracy_odet accuracy_nn "
        "paper_accuracy_ode"
    )
    table = made_up(numbers, record=range(1000, 1500))
    return table.assign(subject=table.record, normal=9, abnormal=9, pattern="holds")


def ode_summary():
    classifiers = [ode.HEIGHT_WIDTH, ode.W0_W1, "ode", "odet", "nn", "majority"]
    numbers = "accuracy accuracy_low accuracy_high"
    return made_up(numbers, protocol=["within_record", "held_out"], classifier=classifiers)


def courses():
    noise = np.random.default_rng(0).uniform(size=(40, 50, 4))
    return {
        "label": np.full(40, "AF"),
        "record": np.array([f"db/{number}" for number in range(40)]),
        "unit": np.full(40, "mV"),
        "lead": noise[:, :, 0],
        "coefficients": noise[:, :, :3],
        "error": noise[:, :, 3],
        "times_s": np.linspace(-50, 50, 50),
    }


def traces():
    trace = {"signals": np.eye(2, 99), "entropy": np.eye(2, 90), "units": ["mV"], "rhythm": "VF"}
    trace |= {"fs_hz": 9, "window_samples": 9, "length": 3, "lag_samples": 1, "onset_s": 9}
    trace["record"] = "db/1"
    return {f"{name}_{k}": trace[name] for name in trace for k in range(40)} | {"count": 40}


# Each figure, and what its caption must say.
FIGURES = {
    "distances": (lambda: dde.fig4_distances(decisions(), table4()), "table4.tsv has all 1,276"),
    "roc": (lambda: dde.fig5_roc(decisions(), table4()), "table4.tsv has all 1,276"),
    "delays": (lambda: dde.delay_maps(search_scores(), table4()), "table4.tsv has all 1,276"),
    "onsets": (lambda: dde.onsets(courses()), "first 5 records of a rhythm"),
    "headline": (lambda: compare.headline(scores(), optimism()), "All classes: 100 windows"),
    "tasks": (lambda: compare.all_tasks(scores()), "scores.tsv has all 1,276"),
    "optimism": (lambda: compare.optimism(optimism(), scores()), "optimism.tsv has all 1,276"),
    "timeline": (lambda: timeline(classified()), "6 commonest of the 50 classes"),
    "coupling": (lambda: bispectrum.coupling(recordings()), "first 6 of the 50 classes"),
    "stability": (lambda: ode.stability(records()), "first 48 of the 500 records"),
    "accuracy": (lambda: ode.accuracy(ode_summary(), records(), records()), "48 of the 499"),
    "vf": (lambda: ordinal.vf_onsets(traces()), "first 5 of the 40 onsets"),
}


@pytest.mark.parametrize("name", FIGURES)
def test_a_figure_stays_small_and_its_caption_says_what_it_leaves_out(name):
    draw, remark = FIGURES[name]
    plate = draw()
    figure = plate.figure
    assert remark in plate.caption
    assert len(plate.caption) < 900
    assert max(figure.get_size_inches()) < 10
    assert len(figure.axes) <= 14
    legends = [*figure.legends, *filter(None, (axes.get_legend() for axes in figure.axes))]
    assert all(len(legend.get_texts()) <= 7 for legend in legends)
    assert max(len(axes.get_xticks()) + len(axes.get_yticks()) for axes in figure.axes) < 60


def test_a_map_of_delays_shows_the_scores_of_its_own_task():
    panel = dde.delay_maps(search_scores(), table4()).figure.axes[1]
    place = NAMES.index(f"{LABELS[0]} vs the rest")
    assert panel.images[0].get_array().max() == pytest.approx(place / len(NAMES))


def test_no_colour_but_grey_stands_for_two_of_a_users_classes():
    colours = [colour for colour in class_colours(LABELS).values() if colour != GREY]
    assert len(set(colours)) == len(colours) == 6
