from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from cardiodyn.dde import fit
from cardiodyn.errors import InputError
from cardiodyn.jobs.listings import result_names
from cardiodyn.plots.dde import onsets
from cardiodyn.records.cohort import Row
from cardiodyn.records.simulate import simulate
from cardiodyn.studies.dde.onsets import time_courses

ROW = Row(database="simulated", record="af06", subject="af06", label="AF", start_s=0.0, stop_s=None)


def simulated(duration_s):
    """A person who fibrillates from a quarter of the way in."""
    recording, beats = simulate("af", 6, duration_s, 250, seed=1)
    ((onset_s, _),) = beats.episodes("AFIB")
    return recording, beats, round(onset_s * 250)


@pytest.mark.parametrize("duration_s", [200, 60])
def test_the_window_at_time_zero_is_centred_on_the_onset(duration_s):
    recording, beats, onset = simulated(duration_s)
    courses = time_courses([(ROW, recording, beats)])
    (middle,) = np.flatnonzero(courses["times_s"] == 0)
    expected = fit(recording.read(onset - 500, onset + 500)[0])
    assert_allclose(courses["coefficients"][0, middle], expected.coefficients, 1e-7)
    # The shorter record begins under 30 s before its onset.
    assert np.isnan(courses["error"][0, 0]) == (duration_s == 60)


def test_the_caption_states_the_change_of_the_error():
    recording, beats, _ = simulated(200)
    as_vf = replace(beats, rhythms=[(time_s, "VF") for time_s, _ in beats.rhythms[1:]])
    stretches = [(ROW, recording, beats)] * 2 + [(replace(ROW, label="VF"), recording, as_vf)]
    courses = time_courses(stretches)
    courses["error"] = np.where(courses["times_s"] > 0, [[2], [3], [0.5]], 1)
    caption = onsets(courses).caption
    assert "2 onsets of AF, the median error is 2.00 to 3.00 times" in caption
    assert "one onset of VF, the median error is 0.50 times" in caption


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"label": "NSR"}, "give AF or VF"),
        ({"label": "VF"}, "no annotated onset of VF"),
        ({"start_s": 30}, "seconds 30 to 60 hold no annotated onset"),
    ],
)
def test_a_stretch_without_an_onset_is_explained(change, message):
    recording, beats, _ = simulated(60)
    with pytest.raises(InputError, match=message):
        time_courses([(replace(ROW, **change), recording, beats)])


def test_only_a_run_on_an_own_cohort_lacks_the_figure():
    assert result_names("dde", "excerpt") == result_names("dde")
    lacking = set(result_names("dde")) - set(result_names("dde", "own"))
    assert lacking == {"figures/onsets.png", "work/onsets.npz"}
