import numpy as np
import pytest
from PIL import Image
from snakemake.utils import update_config

from cardiodyn.errors import InputError
from cardiodyn.jobs import autoencoder
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.listings import result_names
from cardiodyn.jobs.publish import real_provenance
from cardiodyn.jobs.settings import read_yaml
from cardiodyn.plots.tissue.animation import save_forecast
from cardiodyn.studies.tissue import checks
from cardiodyn.studies.tissue.camera import VIEWS
from cardiodyn.studies.tissue.camera_tables import ROUNDED, UNTIED
from cardiodyn.studies.tissue.cameras import camera_experiment
from cardiodyn.studies.tissue.chaos import conduction_velocity, cycle_ms, describe_run, divergence
from cardiodyn.studies.tissue.learning import Problem, estimation_table, horizon, horizons_table
from cardiodyn.studies.tissue.local_learners import exact_equations, learn_locally
from cardiodyn.studies.tissue.ring import by_count
from cardiodyn.studies.tissue.runs import model_of
from cardiodyn.studies.tissue.simulation import simulate
from cardiodyn.studies.tissue.split import split_film
from cardiodyn.studies.tissue.time_series import chance, correlation

CORES = {"threshold": 0.5, "delay_ms": 20, "every_ms": 50}
RUN = {"dx": 1.25, "dt_ms": 0.125, "diffusion": 0.2, "shocks": 10, "frame_ms": 10, "pixel_cells": 8}
CHAOTIC = RUN | {"shape": [240, 240], "settle_s": 1.5, "duration_s": 3, "twin_s": 1}


def config(**changes):
    merged = read_yaml(ROOT / "config.yaml")
    update_config(merged, changes)
    return merged


@pytest.fixture(scope="module")
def spirals():
    return simulate("bueno_orovio", CHAOTIC, CORES, seed=2013)


def test_spirals_last_break_up_and_part_from_their_twin(spirals):
    row, traces = describe_run("bueno_orovio", spirals, CHAOTIC, 0.5)
    assert spirals["s"].shape == (300, 30, 30)
    assert (row["restarts"], row["with_cores"]) == (0, 1)
    assert row["cores_max"] >= 2 * spirals["cores"][0]
    assert traces["bueno_orovio separation"][-1] > 0.01
    assert 200 < row["cycle_ms"] < 400


def test_tissue_too_small_to_fibrillate_is_restarted_and_not_called_lasting():
    run = CHAOTIC | {"shape": [8, 16, 24], "dx": 0.05, "dt_ms": 0.25, "diffusion": 0.001}
    saved = simulate("block", run, CORES, seed=0)
    row, _ = describe_run("block", saved, run, 0.5)
    assert (saved["east"].shape, saved["top"].shape) == ((300, 1, 2), (300, 2, 3))
    assert row["restarts"] > 0
    assert not row["lasting"]


def test_cycle_growth_and_horizon_of_known_curves():
    t = np.arange(400)
    assert cycle_ms(np.sin(2 * np.pi * (t[:, None, None] + [[0.5, 7.5]]) / 25), 10, 0.5) == 250
    assert np.isnan(cycle_ms(np.zeros((9, 2, 2)), 10, 0.5))
    distance = np.minimum(1e-4 * np.exp(3 * t / 100), 0.4)
    assert divergence(t / 100, distance) == pytest.approx((4000, 3))
    times = np.array([1.0, 2, 3, 4])
    assert horizon(np.array([0.1, 0.4, 0.8, 0.2]), times, 0.5) == pytest.approx(2.25)
    assert horizon(np.array([1.0, 1, 1, 1]), times, 0.5) == 0.5
    assert horizon(np.array([0.1, np.nan, 0, 0]), times, 0.5) == 1
    assert horizon(np.zeros(4), times, 0.5) == 4


def test_more_electrodes_average_out_their_own_noise():
    rng = np.random.default_rng(0)
    filaments = rng.standard_normal(4000)
    table = by_count(filaments + 2 * rng.standard_normal((12, 4000)), filaments)
    assert table.electrodes.tolist() == [1, 2, 3, 4, 6, 12]
    np.testing.assert_allclose(table.r, (1 + 4 / table.electrodes) ** -0.5, atol=0.02)
    np.testing.assert_allclose(table.chance, 1.645 / np.sqrt(4000), atol=0.005)


def test_chance_is_high_for_periodic_series_and_flat_ones_have_no_correlation():
    wave = np.sin(np.arange(1000) * np.pi / 50)
    assert chance(wave, wave) > 0.95
    assert np.isnan(correlation(np.full(1000, 0.1), wave))


def small_problem(saved):
    small = {"units": 40, "pixels": 40}
    changes = {"gap_s": 0.1, "starts": 2, "forecast_s": 0.2, "samples": 5000, "echo_state": small}
    learning = config(tissue={"learning": changes})["tissue"]["learning"]
    return Problem.of(saved, learning, 0.5), learning


@pytest.fixture(scope="module")
def learned(spirals):
    problem, learning = small_problem(spirals)
    assert (problem.split.train, problem.split.tested[0]) == (210, 220)
    assert problem.split.starts == [220, 280]
    return learn_locally(problem, learning, seed=0) | exact_equations(problem, CHAOTIC)


def test_the_learners_lie_between_the_baselines_and_the_ceiling(learned):
    errors = estimation_table(learned).set_index("method")["v"]
    assert errors["neighbours"] < errors["linear"] < 1 < errors["persistence"]
    share = horizons_table(learned).set_index("method")["share_of_ceiling"]
    assert share["persistence"] < share["linear"] < share["neighbours"] < 1
    assert share["exact equations"] == 1


def test_the_animation_has_its_frames_and_caption(learned, tmp_path):
    save_forecast(learned, tmp_path / "a.gif", "Waves.")
    with Image.open(tmp_path / "a.gif") as animation:
        assert (animation.n_frames, animation.info["comment"]) == (20, b"Waves. Data: simulated.")


def test_from_pixels_of_one_cell_the_exact_equations_repeat_the_run():
    run = CHAOTIC | {"shape": [60, 60], "pixel_cells": 1, "duration_s": 2}
    # Shocks would surprise the equations, so they end with training.
    run |= {"settle_s": 0, "shocks": 14}
    problem, _ = small_problem(simulate("bueno_orovio", run, CORES, seed=0))
    scores = exact_equations(problem, run)
    assert np.ptp(problem.u[problem.split.starts[0]]) > 0.1
    assert scores["exact equations: forecast errors"].max() < 1e-4
    assert scores["exact equations: estimation errors"].max() < 1e-4


def test_repeating_the_last_rotation_forecasts_periodic_waves():
    phase = 2 * np.pi * np.add.outer(np.arange(300), np.arange(4.0).reshape(2, 2)) / 13
    saved = dict.fromkeys("uvws", 0.5 + np.sin(phase + 0.1)) | {"frame_ms": 10}
    scores = small_problem(saved)[0].persistence()
    assert scores["last rotation: forecast errors"].max() < 1e-9
    assert scores["persistence: forecast errors"].max() > 1


def test_the_learners_grid_is_within_a_tenth_of_the_converged_wave_speed():
    run = config()["tissue"]["runs"]["bueno_orovio"]
    model = model_of("bueno_orovio", run)
    ours, converged = (
        conduction_velocity(model, run["dx"] / k, run["dt_ms"] / k**2, run["diffusion"])
        for k in (1, 8)
    )
    assert 0.9 < ours / converged < 1


@pytest.fixture(scope="module")
def cameras(spirals):
    """Every view of the block is the sheet, so that sums and means over views are known."""
    settings = config()["tissue"]["cameras"] | {"separations": [1, 4], "noise": [0.2]}
    block = spirals | dict.fromkeys(VIEWS, spirals["u"])
    return camera_experiment(spirals, block, settings, CORES, 500, seed=0)


def test_counts_are_summed_over_views_and_entropies_averaged(cameras):
    clean = cameras["series"].query("noise == 0").groupby(["measure", "view"])["value"].mean()
    assert clean["NPS", "four views"] == pytest.approx(4 * clean["NPS", "sheet"])
    assert clean["STPE", "four views"] == pytest.approx(clean["STPE", "sheet"])
    noise = cameras["noise"].query("shown").set_index(["measure", "noise"])
    assert noise.r_clean["SPE", 0] == pytest.approx(1)
    assert noise["mean"]["NPS", 0.2] > 2 * noise["mean"]["NPS smoothed", 0.2]


def test_a_words_order_matters_only_where_values_tie(cameras):
    changes = cameras["order_controls"].groupby("control")["reordered_bits"].max()
    assert changes[UNTIED] < 1e-12
    assert changes[ROUNDED] > 0.01


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        (
            {"runs": {"block": {"dt_ms": 0.5}}},
            "tissue.runs.block: A time step of 0.5 ms is unstable",
        ),
        ({"runs": {"block": {"shape": [96, 96]}}}, "Give 3 numbers"),
        ({"runs": {"sheet": {"pixel_cells": 5}}}, "must divide"),
        ({"runs": {"sheet": {"frame_ms": 8}}}, "not a whole number of steps"),
        ({"runs": {"sheet": {"twin_s": 99}}}, "Give at least 99"),
        ({"runs": {"sheet": {"settle_s": 0}}}, "before the last shock"),
        ({"ecg": {"ring_radius": 4}}, "passes through the block"),
        ({"ecg": {"words": [[10, 1]]}}, "length from 2 to 9"),
        ({"cameras": {"shown": 3}}, "one of the separations"),
        ({"cameras": {"separations": [4, 48]}}, "wider than the block"),
        ({"learning": {"train_share": 0.95}}, "too short for its forecasts"),
        ({"learning": {"train_share": 0.01}}, "training has 20 frames"),
    ],
)
def test_settings_that_cannot_work_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        checks.check_settings(config(tissue=changes)["tissue"])


@pytest.mark.parametrize("dataset", ["demo", "excerpt", "full"])
def test_each_data_set_can_work_and_leaves_a_gap_after_training(dataset):
    tissue = config(**read_yaml(ROOT / f"workflow/datasets/{dataset}.yaml"))["tissue"]
    checks.check_settings(tissue)
    split = split_film(100 * tissue["runs"]["bueno_orovio"]["duration_s"], 10, tissue["learning"])
    assert split.train < min(*split.starts, *split.tested)


def test_without_torch_the_autoencoder_is_refused_with_a_remedy(monkeypatch):
    monkeypatch.setattr(autoencoder, "find_spec", lambda _: None)
    with pytest.raises(SystemExit, match=r"needs PyTorch.*pip install torch"):
        autoencoder.autoencoder_input("film.npz", config()["autoencoder"], config()["tissue"])


def test_an_autoencoder_that_looks_back_beyond_the_training_frames_is_refused():
    settings = config(autoencoder={"delays": [0, 1400]})
    with pytest.raises(InputError, match="autoencoder: training has 1400 frames"):
        checks.check_autoencoder(settings["autoencoder"], settings["tissue"])


def test_the_animation_is_a_product():
    assert "forecast.gif" in result_names("tissue")


def test_verify_says_once_which_published_study_it_leaves_out(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for study in ("tissue", "autoencoder", ".tissue.old"):
        (tmp_path / "results/published" / study).mkdir(parents=True)
        (tmp_path / "results/published" / study / "provenance.json").touch()
    for studies in (["tissue"], ["tissue"], ["tissue", "autoencoder"]):
        real_provenance({"dataset": "excerpt", "results_dir": "", "studies": studies}, "verify")
    (said,) = capsys.readouterr().err.splitlines()
    assert "`studies`: autoencoder. " in said
