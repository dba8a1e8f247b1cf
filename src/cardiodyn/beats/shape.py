"""All measures of the shape of one lead's beats. docs/features.tsv has their meanings."""

from functools import cache

import numpy as np

from cardiodyn.beats import atria
from cardiodyn.beats.bands import FS_HZ, split_into_bands
from cardiodyn.beats.found import FoundBeats
from cardiodyn.beats.in_lead import LeadBeats, beats_in_lead
from cardiodyn.beats.median_beat import MedianBeat, levels, median_beat, qrs_complex, t_wave
from cardiodyn.beats.odd_beats import odd_beats
from cardiodyn.hrv.series import NORMAL, SUPRAVENTRICULAR, VENTRICULAR
from cardiodyn.hrv.summaries import known, median, named_percentiles, percentile, ratio


def beat_shape(beats: LeadBeats | None) -> dict[str, float]:
    """A lead with no beats gives the same names, each with NaN."""
    if beats is None:
        return dict.fromkeys(_names(), np.nan)
    beat = median_beat(beats)
    atrial = atria.without_qrst(beat)
    p_segments = atria.p_segments(beat, atrial)
    return {
        **levels(beat),
        **qrs_complex(beat),
        **t_wave(beat),
        **atria.p_wave(beat),
        **atria.p_steadiness(beat, p_segments),
        **atria.atrial_activity(beats, atrial),
        **odd_beats(beats, beat, p_segments),
        **_clarity(beats, beat),
        **_kinds(beats),
    }


def _clarity(beats: LeadBeats, beat: MedianBeat) -> dict[str, float]:
    """How clearly the beats stand out of a lead, and how much of it could be used."""
    present = beats.bands.present
    duration_s = present.sum() / FS_HZ
    lead = beat.lead[present]
    edges = np.arange(0, len(lead), FS_HZ)
    ranges = np.maximum.reduceat(lead, edges) - np.minimum.reduceat(lead, edges)
    power = beats.bands.sharp[present] ** 2
    usual_rr_s = median(beats.all_rr_s)
    return {
        **named_percentiles("noise", beats.noise, (50, 90)),
        "match_p10": percentile(beats.match, 10),
        **named_percentiles("range", ranges, (50, 90)),
        "kurtosis": ratio((power**2).mean(), power.mean() ** 2),
        # The time before the first beat and after the last is left out, as it would weigh more in
        # a short window.
        "trusted_share": ratio(np.nansum(beats.rr_s), np.nansum(beats.all_rr_s)),
        "doubtful_beat_share": 1 - beats.trusted.mean(),
        "artefacts_per_s": len(beats.artefacts) / duration_s,
        "beats_per_s": ratio(np.isfinite(beats.all_rr_s).sum(), np.nansum(beats.all_rr_s)),
        "all_shortest": percentile(beats.all_rr_s, 1) / usual_rr_s,
        "all_step": median(np.abs(np.diff(beats.all_rr_s))) / usual_rr_s,
    }


def _kinds(beats: LeadBeats) -> dict[str, float]:
    """The finder's kinds, and how steady the rhythm is between the normal beats alone."""
    kinds, rr_s = beats.found.kinds, beats.rr_s
    _, early, ventricular = beats.found.probabilities.T
    normal_rr_s = np.where((kinds[:-1] == NORMAL) & (kinds[1:] == NORMAL), rr_s, np.nan)
    normal_rr_s = known(normal_rr_s)
    steps = np.abs(np.diff(normal_rr_s)) / median(normal_rr_s)
    return {
        "s_share": np.mean(kinds == SUPRAVENTRICULAR),
        "v_share": np.mean(kinds == VENTRICULAR),
        **named_percentiles("s_probability", early, (75, 99)),
        "v_probability_p99": percentile(ventricular, 99),
        **named_percentiles("normal_step", steps, (25, 50, 90)),
    }


@cache
def _names() -> tuple[str, ...]:
    """Read from the measures of five pulses, so that no second list has to be kept in step."""
    times_s = np.arange(5 * FS_HZ) / FS_HZ
    pulses = np.exp(-(((times_s % 1 - 0.5) / 0.02) ** 2))
    ones, kinds = np.ones((5, 1)), np.full(5, NORMAL)
    found = FoundBeats(
        np.arange(0.5, 5), kinds, np.ones(5), ones * [1, 0, 0], ones, np.zeros(5, dtype=bool)
    )
    return tuple(beat_shape(beats_in_lead(split_into_bands(pulses), found)))
