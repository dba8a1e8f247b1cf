import numpy as np
import pytest

from cardiodyn.studies.wavelet.boundaries import (
    fit_boundary,
    fit_discriminant,
    fit_threshold,
    hold_out,
)


@pytest.mark.parametrize("sign", [1, -1])
def test_threshold_lies_midway_in_either_direction(sign):
    classify = fit_threshold(sign * np.array([1.0, 2, 6, 7]), np.array([False, False, True, True]))
    assert classify(sign * np.array([3.9, 4.1])).tolist() == [False, True]


def test_threshold_has_the_best_balanced_accuracy(rng):
    for _ in range(20):
        values, healthy = rng.integers(0, 9, 40).astype(float), np.arange(40) < 12

        def score(called, healthy=healthy):
            return called[healthy].mean() + (~called[~healthy]).mean()

        best = max(score((values > cut) == up) for cut in range(9) for up in (True, False))
        assert score(fit_threshold(values, healthy)(values)) == pytest.approx(best)


def test_equal_values_separate_nobody():
    assert not fit_threshold(np.ones(4), np.arange(4) < 2)(np.ones(4)).any()


def test_no_fit_sees_the_person_it_is_tested_on():
    people = np.repeat(np.arange(6), 3)

    def memorise(values, _):
        assert len(set(values)) == 5
        return lambda new: np.isin(new, values)

    shares, _ = hold_out(people[:, None].astype(float), people < 3, people, memorise)
    assert shares.tolist() == [0, 0, 0, 1, 1, 1]


def test_a_narrow_gap_separates_only_the_people_who_set_it():
    values, healthy = np.array([1.0, 2, 5, 5.1, 8, 9]), np.arange(6) > 2
    assert (fit_threshold(values, healthy)(values) == healthy).all()
    assert hold_out(values[:, None], healthy, np.arange(6), fit_threshold)[0].sum() == 4


def test_discriminant_sees_a_ratio_behind_any_gain(rng):
    healthy = np.arange(20) < 10
    axes = rng.lognormal(0, 1, (20, 1)) * rng.lognormal(0, 0.01, (20, 3))
    axes[healthy, 2] *= 1.3
    assert hold_out(axes[:, None], healthy, np.arange(20), fit_discriminant)[0].all()


def test_the_candidate_that_separates_is_chosen(rng):
    healthy, values = np.arange(40) < 15, rng.normal(size=(40, 3))
    values[healthy, 1] += 10
    assert fit_boundary(values, healthy, fit_threshold).candidate == 1


@pytest.mark.parametrize(("fit", "axes"), [(fit_threshold, ()), (fit_discriminant, (3,))])
def test_nothing_is_learned_from_the_person_held_out(fit, axes, rng):
    """Neither the scales nor the boundary. The person is large enough to tip either."""
    people = np.repeat(np.arange(6), [60, 5, 5, 5, 5, 5])
    healthy = people < 3
    values, probes = rng.lognormal(size=(85, 3, *axes)), rng.lognormal(size=(500, 3, *axes))

    def learned(values):
        _, boundaries = hold_out(values, healthy, people, fit)
        return [(b.candidate, b.is_healthy(probes).tolist()) for b in boundaries]

    before = learned(values)
    for candidate in range(3):
        changed = values.copy()
        changed[people == 0, candidate] *= 1000
        after = learned(changed)
        assert after[0] == before[0]
        # Those who do train on this person follow them.
        assert after[1][0] == candidate
