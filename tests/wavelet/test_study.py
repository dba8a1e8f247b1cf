"""The study's steps, on recordings that are made here."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from cardiodyn.errors import InputError
from cardiodyn.jobs.cohorts import CohortRegistry
from cardiodyn.jobs.listings import read_listing
from cardiodyn.plots import wavelet as plots
from cardiodyn.records.cohort import Row
from cardiodyn.records.recording import Recording
from cardiodyn.records.simulate import simulate
from cardiodyn.records.wfdb_files import open_wfdb, read_header
from cardiodyn.studies.wavelet.axes import AXES, scaled
from cardiodyn.studies.wavelet.claims import PAPER_RECORDS, claims, finding_sentences
from cardiodyn.studies.wavelet.ellipsoids import TransformChoices, measure
from cardiodyn.studies.wavelet.embedding import Embedding, lorenz_table, reconstruct
from cardiodyn.studies.wavelet.lorenz import noise_share, noisy_lorenz
from cardiodyn.studies.wavelet.nonlinearity import SurrogateTest, linear_control, run_tests
from cardiodyn.studies.wavelet.people import Sampling, read_people
from cardiodyn.studies.wavelet.separation import separation_table
from cardiodyn.studies.wavelet.settings import CHOSEN, check_settings, reading_settings

SAMPLING = Sampling("healthy", paper_people=3, fs_hz=128, lead=1, segment_s=5, segments=3)
READING = TransformChoices("main", 1, 5, 1, 16, 16, ["haar", "db2"], "time", "positive_minimum")
SURROGATES = {"count": 19, "level": 0.05, "cutoff_hz": 0.5, "iterations": 5}
NEIGHBOURS = {"max_dimension": 4, "window_samples": 10, "ratio": 10, "size": 2, "threshold": 0.01}
TEST = SurrogateTest(128, 16, SURROGATES)
EMBEDDING = Embedding(16, 40, NEIGHBOURS)


def stretch(signals, name="a", label="healthy", fs_hz=128):
    signals = np.atleast_2d(signals)
    leads = ("ECG",) * len(signals)
    recording = Recording(
        name, fs_hz, signals.shape[1], leads, (None,) * len(leads), lambda a, b: signals[:, a:b]
    )
    return Row("simulated", name, name, label), recording


def ecg(person, fs_hz=128):
    return simulate("nsr", person, 30, fs_hz, seed=1)[0].read_s()


def test_segments_are_spread_and_bad_ones_counted(rng):
    x = rng.normal(size=60 * 128)
    x[: 5 * 128], x[31 * 128] = 0, np.nan
    (person,) = read_people([stretch(x)], replace(SAMPLING, segments=4))
    assert [segment.start_s for segment in person.segments] == [15, 45]
    assert person.flagged == 2


def test_a_flat_third_lead_does_not_matter(rng):
    leads = np.vstack([rng.normal(size=(2, 2000)), np.zeros(2000)])
    (person,) = read_people([stretch(leads)], replace(SAMPLING, lead=2))
    assert person.flagged == 0
    np.testing.assert_array_equal(person.segments[0].signal, leads[1, :640])


def test_records_come_to_one_rate_and_keep_their_step():
    wave = np.round(200 * np.sin(2 * np.pi * 1.1 * np.arange(5000) / 250)) / 200
    (person,) = read_people([stretch(wave, fs_hz=250)], SAMPLING)
    segment = person.segments[1]
    times_s = segment.start_s + np.arange(640) / 128
    np.testing.assert_allclose(segment.signal, np.sin(2 * np.pi * 1.1 * times_s), atol=0.01)
    assert segment.step == pytest.approx(1 / 200)


def test_two_records_of_one_person_stay_together():
    row, recording = stretch(ecg(1), "b")
    stretches = [
        stretch(ecg(2), "c", "CHF"),
        stretch(ecg(3)),
        (replace(row, subject="a"), recording),
    ]
    healthy, patient = read_people(stretches, SAMPLING)
    assert [segment.row.record for segment in healthy.segments] == ["a", "a", "b"]
    assert not patient.healthy


@pytest.mark.parametrize(
    ("x", "lead", "message"),
    [(np.zeros(2000), 1, "flat"), (np.arange(9.0), 1, "shorter"), (np.arange(2e3), 2, "no lead 2")],
)
def test_an_unusable_record_is_named(x, lead, message):
    with pytest.raises(InputError, match=f"simulated/a: .*{message}"):
        list(read_people([stretch(x)], replace(SAMPLING, lead=lead)))


def test_scaling_the_axes_equals_scaling_the_segment():
    x, one = ecg(1)[0, :640], replace(SAMPLING, segments=1)
    recorded, unit = (measure([stretch(y)], one, [READING])[0] for y in (7 * x, x / x.std()))
    pd.testing.assert_frame_equal(scaled(recorded)[list(AXES)], unit[list(AXES)])


def test_linear_control_has_the_values_but_not_the_beats(rng):
    x = ecg(1)[0]
    control = linear_control(x, rng)
    np.testing.assert_array_equal(np.sort(control), np.sort(x))
    assert abs(np.corrcoef(control, x)[0, 1]) < 0.5
    assert np.corrcoef(control[1:], control[:-1])[0, 1] > 0.5


@pytest.fixture(scope="module")
def results():
    """The study's tables and arrays, for two groups that differ only in gain."""
    stretches = [
        stretch(gain * ecg(person), f"{label}{person}", label)
        for label, gain in (("healthy", 20), ("CHF", 1))
        for person in range(6)
    ]
    sampling = replace(SAMPLING, paper_people=5)
    people = list(read_people(stretches, sampling))
    readings = [replace(READING, candidate=True), replace(READING, name="b", rows="scale")]
    readings.append(replace(READING, name="c", scale_max=8, scale_count=8, candidate=True))
    tests, ami = run_tests(people, TEST, seed=0)
    embedding, attractors = reconstruct(people, EMBEDDING, seed=0)
    ellipsoids, examples = measure(stretches, sampling, readings)
    return {
        "nonlinearity": tests,
        "embedding": embedding,
        "ellipsoids": ellipsoids,
        "lorenz": lorenz_table(3840, EMBEDDING, TEST, seed=0),
        "separation": separation_table(ellipsoids, embedding),
        "surrogates": {"ami": ami, "segment_s": 5},
        "attractors": attractors | {"fs_hz": 128, "threshold": 0.01},
        "plots": examples,
    }


def verdict(results, opening):
    (claim,) = (c for c in claims(results, 0.05, 3, seed=0) if c.claim.startswith(opening))
    return claim.verdict


def test_groups_that_differ_only_in_gain_are_separated_only_as_recorded(results):
    verdicts = {claim.claim: claim.verdict for claim in claims(results, 0.05, 3, seed=0)}
    assert verdicts["SD1 separates the groups in every case"] == "reproduced"
    assert (
        verdicts["SD2 or SD3 alone does not separate the groups in every case"] == "not reproduced"
    )
    rows = (
        results["separation"]
        .query(f"reading == '{CHOSEN}' and n_people == 12")
        .set_index("scaling")
    )
    assert (rows.loc["as recorded", "held_out_right"] == 12).all()
    assert (rows.loc["unit variance", "held_out_right"] <= 6).all()
    assert (results["separation"].query("quantity == 'ecg_sd'")["auc"] == 1).all()
    assert "12 of 12 held-out people" in finding_sentences(results["separation"])[0]


def test_without_a_difference_the_joint_claim_fails_and_its_control_passes(results):
    assert verdict(results, "SD1, SD2 and SD3") == "reproduced"
    equal = results | {"ellipsoids": scaled(results["ellipsoids"])}
    assert verdict(equal, "SD1, SD2 and SD3") == "not reproduced"


@pytest.mark.parametrize(("biased", "expected"), [(False, "weaker"), (True, "not testable")])
def test_nonlinearity_counts_only_if_linear_noise_is_spared(results, biased, expected):
    tests = results["nonlinearity"].assign(scores_rejected=True, scores_control_rejected=biased)
    assert verdict(results | {"nonlinearity": tests}, "The ECG of both") == expected


@pytest.mark.parametrize(("lorenz", "expected"), [(3, "not reproduced"), (4, "not testable")])
def test_the_dimension_is_refuted_only_if_lorenz_gets_three(results, lorenz, expected):
    embedding = results["embedding"].assign(dimension=5, lorenz_dimension=lorenz)
    assert verdict(results | {"embedding": embedding}, "The least embedding") == expected


def test_noise_hides_the_lorenz_systems_dimension(results):
    dimensions = results["lorenz"].set_index("noise")["dimension"]
    assert dimensions[0] == 3
    assert dimensions[0.1] != 3


def test_the_lorenz_series_follows_an_independent_solver(lorenz, rng):
    ours = noisy_lorenz(12_000, 0, rng)
    # Both start at one point, and have not parted yet soon after the transient.
    assert np.corrcoef(ours[:150], lorenz[1:151])[0, 1] > 0.999


def test_the_noise_is_read_from_under_the_beats(rng):
    x = np.exp(-(((np.arange(3840) % 100 - 50) / 2) ** 2)) + 0.01 * rng.normal(size=3840)
    assert noise_share(x) == pytest.approx(0.01 / x.std(), rel=0.2)


@pytest.mark.parametrize("name", read_listing("wavelet")["figures"])
def test_every_figure_is_drawn(name, results):
    saved = []
    for source in map(Path, read_listing("wavelet")["figures"][name]["reads"]):
        table = results[source.stem]
        if str(source) in ("embedding.tsv", "ellipsoids.tsv"):
            table = table.drop_duplicates("subject").reset_index(drop=True)
        saved.append(table)
    plate = getattr(plots, name)(*saved)
    assert "split" in plate.caption or "held out" in plate.caption
    assert plate.figure.axes


@pytest.mark.parametrize(
    ("readings", "expected"),
    [
        ([], {"the 8 finest scales": 8, "main": 16}),
        ([{"name": "few", "scale_max": 8, "scale_count": 8}], {"few": 8, "main": 16}),
        ([{"name": "few", "scale_max": 8}], {"the 8 finest scales": 8, "main": 16}),
    ],
)
def test_each_choice_of_scales_has_one_reading(readings, expected):
    found = reading_settings(settings(readings=readings))
    assert {r["name"]: r["scale_max"] for r in found if r["candidate"]} == expected


def settings(**changes):
    reading = {name: value for name, value in vars(READING).items() if name != "name"}
    own = {
        "readings": [],
        "scale_choices": [8, 16, 32],
        "surrogates": SURROGATES,
        "max_delay_samples": 100,
    }
    return vars(SAMPLING) | reading | own | changes


def cohort(name, dataset="demo"):
    return CohortRegistry(dataset).add("wavelet", name, signals=True, beats=False)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"healthy": "Healthy"}, "Did you mean 'healthy'"),
        ({"wavelets": ["morl"]}, "no 'morl'"),
        ({"readings": [{"name": "main"}]}, "is taken"),
        ({"readings": [{"name": "x", "scale_min": 99}]}, "'x', scale_min"),
        ({"surrogates": SURROGATES | {"level": 0.01}}, "never reject"),
        ({"surrogates": SURROGATES | {"cutoff_hz": 64}}, "no phase"),
        ({"max_delay_samples": 161}, "quarter"),
    ],
)
def test_conflicting_settings_are_refused(changes, message):
    check_settings(settings(), cohort("wavelet-demo"))
    with pytest.raises(InputError, match=message):
        check_settings(settings(**changes), cohort("wavelet-demo"))


def test_three_classes_are_refused():
    with pytest.raises(InputError, match="compares two"):
        check_settings(settings(), cohort("three-class-demo"))


def test_full_cohort_is_the_papers():
    table = cohort("wavelet-full", "full").table
    for healthy, records in PAPER_RECORDS.items():
        assert {row.key for row in table if (row.label == "healthy") == healthy} == records


def test_full_cohort_names_real_records(physionet):
    rows = cohort("wavelet-full", "full").table
    headers = [read_header(physionet / row.database / "1.0.0" / row.record) for row in rows]
    assert sorted(header.n_sig for header in headers) == [2] * 13 + [3]


def test_real_records_of_both_rates(physionet):
    rows = cohort("wavelet-excerpt", "excerpt").table[::15]
    stretches = [
        (r, open_wfdb(physionet / r.database / "1.0.0" / r.record, r.stop_s)) for r in rows
    ]
    table, _ = measure(stretches, SAMPLING, [READING])
    assert table["label"].tolist() == ["healthy"] * 3 + ["CHF"] * 3
    assert (table["sd1"] > table["sd3"]).all()
