"""The recipe for a family in docs/contributing.md puts it everywhere."""

import re
import textwrap

import numpy as np
import pytest
from matplotlib.text import Text

from cardiodyn.cli.main import main
from cardiodyn.evaluation.claims import not_applicable
from cardiodyn.features import registry, waveform
from cardiodyn.features.cohort import record_families
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.listings import read_listing
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.pipelines.classifiers import Boosting, LeastSquares, Logistic
from cardiodyn.pipelines.dde_features import fit_candidates
from cardiodyn.pipelines.names import BOOSTING, LEAST_SQUARES, LOGISTIC
from cardiodyn.pipelines.winners import all_candidates
from cardiodyn.plots import compare as plots
from cardiodyn.records.simulate import simulate
from cardiodyn.records.windows import join_windows, tile
from cardiodyn.studies.compare import controls
from cardiodyn.studies.compare.experiments import (
    compare_families,
    search_anew,
    the_papers_way,
    with_made_up_families,
    with_made_up_features,
)
from cardiodyn.studies.compare.scoreboard import Scoreboard

WINDOWS = {"fs_hz": 250, "length_s": 10, "train_every_s": 10, "leads": 1}
VALIDATION = {"splits": 2, "train_share": 0.67, "outer_folds": 3, "inner_splits": 1}


@pytest.fixture(autouse=True, scope="module")
def recipe():
    page = (ROOT / "docs/contributing.md").read_text()
    section = page.partition("## Adding a family of features")[2].partition("\n## ")[0]
    function, entry = map(textwrap.dedent, re.findall(r"```python\n(.*?)```", section, re.DOTALL))
    exec(function, vars(waveform))
    registry.FAMILIES.append(eval(entry, vars(registry)))
    yield
    registry.FAMILIES.pop()
    del waveform.skew


def test_the_features_command_offers_it(tmp_path, capsys):
    np.save(tmp_path / "ecg.npy", simulate("nsr", 2, 10, 250, seed=1)[0].read_s().T)
    command = ["features", str(tmp_path / "ecg.npy")]
    main([*command, "--fs", "250"])
    assert capsys.readouterr().out.splitlines()[0].endswith("skew_lead1_cube\tskew_lead2_cube")
    with pytest.raises(SystemExit):
        main([*command, "--help"])
    assert "skew" in capsys.readouterr().out


@pytest.fixture(scope="module")
def tables(recipe, cohort_of, moments_of):
    """The comparison of six simulated people. The controls' figures reuse its predictions."""
    people = {f"{c}{i}": (c, i) for c in ("af", "nsr") for i in (1, 2, 4)}
    records = cohort_of({name: c.upper() for name, (c, _) in people.items()}, VALIDATION)
    tilings, described = {}, []
    for name, person in people.items():
        recording, beats = simulate(*person, 20, 250, seed=1)
        tilings[name] = tile(recording, [(0, 20)], WINDOWS)
        described.append(record_families(name, tilings[name], beats))
    search = {"models": "paper", "criterion": "mean"}
    winners = search_anew([moments_of(tilings.items(), 3)], records, search)
    candidates = all_candidates(winners.values())
    fitted = fit_candidates(tilings.items(), candidates, 3)
    cohort = records.with_windows(join_windows(described) | fitted)
    trees = read_yaml(ROOT / "config.yaml")["boosting"] | {"rounds": 2}
    classifiers = {LEAST_SQUARES: LeastSquares(), LOGISTIC: Logistic([1])}
    run = compare_families(
        cohort, cohort.tasks, winners, classifiers | {BOOSTING: Boosting(trees, 0)}
    )

    board = Scoreboard(cohort, [run], cohort.plan.draws(20, np.random.default_rng(0)))
    twice = {(number, *key[1:]): own for number in (0, 1) for key, own in run.items()}
    scores, differences = board.scores_and_differences()
    made_up = with_made_up_features(with_made_up_families(cohort, 0), Logistic([1]))
    return {
        "scores.tsv": scores,
        "differences.tsv": differences,
        "optimism.tsv": board.optimism(the_papers_way(cohort, winners).assign(published=0.5)),
        "areas.tsv": board.areas(made_up),
        "added.tsv": not_applicable("no covariates"),
        "shuffled_labels.tsv": controls.shuffled_labels(board, twice, 1),
        "common_rate.tsv": controls.varied(board, "rate_hz", {128: run}),
        "window_length.tsv": controls.varied(board, "length_s", {5: run, 10: run}),
        "af_rhythm.tsv": controls.af_rhythm(board, made_up),
    }


@pytest.mark.parametrize(
    "name", sorted(read_listing("compare")["figures"].keys() - {"ensemble", "calibration"})
)
def test_every_figure_of_the_families_shows_it(tables, name):
    reads = [tables[file] for file in read_listing("compare")["figures"][name]["reads"]]
    figure = getattr(plots, name)(*reads).figure
    texts = {text.get_text() for text in figure.findobj(Text)}
    assert "Skewness" in texts
    # These people have one lead.
    assert "DDE coupling" not in texts
