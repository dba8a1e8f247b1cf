"""One entry in the registry puts a family everywhere."""

import numpy as np
import pandas as pd
import pytest
from matplotlib.text import Text

from cardiodyn.cli.main import main
from cardiodyn.dde.models import Candidate
from cardiodyn.evaluation.bootstrap import resample_people
from cardiodyn.evaluation.plan import make_plan
from cardiodyn.features.registry import FAMILIES, Family, Needs
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.listings import read_listing
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.plots import compare as plots
from cardiodyn.records.simulate import simulate
from cardiodyn.records.windows import tile
from cardiodyn.studies.compare import controls
from cardiodyn.studies.compare.cohort import ComparedCohort
from cardiodyn.studies.compare.experiments import (
    boosted_comparison,
    main_comparison,
    with_made_up_features,
)
from cardiodyn.studies.compare.features import record_families
from cardiodyn.studies.compare.scoreboard import Scoreboard
from cardiodyn.studies.dde.features import join, record_features
from cardiodyn.studies.dde.names import SEARCH

TOY = Family("toy", "A toy", Needs.LEAD, lambda x: {"cube": np.nanmean(x**3)})
WINDOWS = {"fs_hz": 250, "length_s": 10, "train_every_s": 10, "leads": 1}
VALIDATION = {"splits": 2, "train_share": 0.67, "outer_folds": 3, "inner_splits": 1}


@pytest.fixture(autouse=True, scope="module")
def toy():
    FAMILIES.append(TOY)
    yield
    FAMILIES.remove(TOY)


def test_the_features_command_offers_it(tmp_path, capsys):
    np.save(tmp_path / "ecg.npy", simulate("nsr", 2, 10, 250, seed=1)[0].read_s().T)
    command = ["features", str(tmp_path / "ecg.npy")]
    main([*command, "--fs", "250"])
    assert capsys.readouterr().out.splitlines()[0].endswith("toy_lead1_cube\ttoy_lead2_cube")
    with pytest.raises(SystemExit):
        main([*command, "--help"])
    assert "toy" in capsys.readouterr().out


@pytest.fixture(scope="module")
def tables(toy):
    """The comparison of six simulated people. The controls' figures reuse its outputs."""
    people = {f"{c}{i}": (c, i) for c in ("af", "nsr") for i in (1, 2, 4)}
    plan = make_plan({name: c.upper() for name, (c, _) in people.items()}, VALIDATION, seed=0)
    tilings, described = {}, []
    for name, person in people.items():
        recording, beats = simulate(*person, 20, 250, seed=1)
        tilings[name] = tile(recording, [(0, 20)], WINDOWS)
        described.append(record_families(name, tilings[name], beats))
    windows = join(record_features(*one, [Candidate(46, 5, 1)], 6) for one in tilings.items())
    cohort = ComparedCohort(plan, {name: name for name in people}, windows, tilings.items)
    winner = {"selection": SEARCH, "model": 46, "delay_1": 5, "delay_2": 1, "score": 1}
    choices = pd.DataFrame({"fold": range(4), **winner})
    given = cohort, join(described), choices
    trees = read_yaml(ROOT / "config.yaml")["boosting"] | {"rounds": 2}
    nested = main_comparison(*given, {"costs": [1], "inner_splits": 1})
    nested |= with_made_up_features(cohort, {"costs": [1], "inner_splits": 1}, seed=0)
    nested |= boosted_comparison(*given, trees, seed=0)

    board = Scoreboard(plan, nested, resample_people(plan.classes, 20, np.random.default_rng(0)))
    run = {"person": nested["person"], "outputs": nested["outputs_0"]}
    twice = {name: np.array([values] * 2) for name, values in run.items()}
    ways = ("published", "paper_way", "after_selection", "nested", "nested_low", "nested_high")
    table4 = pd.DataFrame(
        [{"task": "AF vs NSR", "selection": SEARCH} | {f"kappa_{way}": 0.5 for way in ways}]
    )
    scores, differences = board.scores_and_differences()
    return {
        "scores.tsv": scores,
        "differences.tsv": differences,
        "optimism.tsv": board.optimism(table4),
        "shuffled_labels.tsv": controls.shuffled_labels(board, twice | {"n_inner": np.array(1)}),
        "common_rate.tsv": controls.varied(board, "rate_hz", {128: run}),
        "window_length.tsv": controls.varied(board, "length_s", {5: run, 10: run}),
        "af_rhythm.tsv": controls.af_rhythm(board),
    }


@pytest.mark.parametrize("name", sorted(read_listing("compare")["figures"].keys() - {"ensemble"}))
def test_every_figure_of_the_families_shows_it(tables, name):
    reads = [tables[file] for file in read_listing("compare")["figures"][name]["reads"]]
    figure = getattr(plots, name)(*reads).figure
    texts = {text.get_text() for text in figure.findobj(Text)}
    assert "A toy" in texts
    # These people have one lead.
    assert "DDE coupling" not in texts
