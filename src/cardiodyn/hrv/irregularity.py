"""How irregular RR intervals are, and in what way. docs/features.tsv has the meanings."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cardiodyn.array_types import Floats
from cardiodyn.hrv.summaries import (
    known,
    mean,
    median,
    named_percentiles,
    percentile,
    percentiles,
    ratio,
    rms,
    share,
)

_FEWEST_INTERVALS = 3
# Intervals are compared with this many that follow, so that no measure grows with the length.
_COMPARED = 24
_RUN = 6
# The limits lie off the grids of the usual sampling rates, so that rounding decides nothing.
_ENTROPY_TOLERANCE_S = 0.0301
_PREMATURE, _PAUSE = 0.851, 1.201
# Added to a step that divides, as a steady rhythm's steps may round to 0.
_SMALLEST_STEP_S = 0.004


def irregularity(rr_s: Floats) -> dict[str, float]:
    """Measures of intervals in seconds, with NaN for an unknown one."""
    if len(known(rr_s)) < _FEWEST_INTERVALS:
        rr_s = np.full(_FEWEST_INTERVALS, np.nan)
    return _spread(rr_s) | _steps(rr_s) | _order(rr_s) | _odd_intervals(rr_s) | _runs(rr_s)


def local_rr_s(rr_s: Floats) -> Floats:
    """For each interval, the median of the known ones among it and the four to each side."""
    around = np.sort(sliding_window_view(np.pad(rr_s, 4, constant_values=np.nan), 9), axis=1)
    counts, rows = np.isfinite(around).sum(axis=1), np.arange(len(rr_s))
    return (around[rows, (counts - 1) // 2] + around[rows, counts // 2]) / 2


def _following(values: Floats, count: int) -> Floats:
    """A row for each value, of the next ones, with NaN beyond the end."""
    return sliding_window_view(np.append(values[1:], np.full(count, np.nan)), count)


def _spread(rr_s: Floats) -> dict[str, float]:
    relative = rr_s / median(rr_s)
    deviations = relative - mean(relative)
    return {
        **named_percentiles("rr_s", rr_s, (1, 10, 50, 90, 99)),
        "mean_rr_s": mean(rr_s),
        **named_percentiles("relative", relative, (1, 25, 75, 99)),
        "relative_sd": rms(deviations),
        "skewness": mean(deviations**3) / (rms(deviations) + 1e-3) ** 3,
        "longer_half_iqr": np.ptp(percentiles(relative, (55, 85))),
    }


def _steps(rr_s: Floats) -> dict[str, float]:
    steps_s = np.diff(rr_s)
    sizes = np.abs(steps_s) / median(rr_s)
    lagged = [median(np.abs(rr_s[lag:] - rr_s[:-lag])) / median(rr_s) for lag in (2, 3, 4)]
    return {
        **named_percentiles("step", sizes, (25, 50, 75, 90, 99)),
        "step_rms": rms(sizes),
        "step_over_10_percent_share": share(sizes > 0.1001, np.isfinite(sizes)),
        "step_extreme_ratio": percentile(np.abs(steps_s), 99)
        / (percentile(np.abs(steps_s), 70) + _SMALLEST_STEP_S),
        "step_to_spread": mean(np.abs(steps_s)) / (mean(np.abs(rr_s - median(rr_s))) + 1e-3),
        "least_lagged_step": percentile(np.array([median(sizes), *lagged]), 0),
        **named_percentiles("next_ratio", rr_s[1:] / rr_s[:-1], (1, 10, 90, 99)),
    }


def _order(rr_s: Floats) -> dict[str, float]:
    """Whether one interval says anything of the next. In AF it hardly does."""
    deviations, steps_s = rr_s - mean(rr_s), np.diff(rr_s)
    turns = steps_s[1:] * steps_s[:-1]
    apart = np.abs(_following(rr_s, _COMPARED) - rr_s[:, None])
    pairs_apart = np.maximum(apart[:-1], apart[1:])
    comparable = np.isfinite(pairs_apart)
    close = share(apart[:-1] < _ENTROPY_TOLERANCE_S, comparable)
    pairs_close = share(pairs_apart < _ENTROPY_TOLERANCE_S, comparable)
    # The small terms keep the entropy finite when no two intervals are close.
    entropy = np.log((close + 0.02) / (pairs_close + 0.002))
    return {
        **{f"autocorrelation_{lag}": _autocorrelation(deviations, lag) for lag in (1, 2)},
        "step_autocorrelation": _autocorrelation(steps_s, 1),
        "turning_share": share(turns < 0, np.isfinite(turns)),
        "close_share": close,
        "close_pairs_share": pairs_close,
        "cosen": entropy + np.log(2 * _ENTROPY_TOLERANCE_S / mean(rr_s)),
        "nearest_pair": median(np.fmin.reduce(pairs_apart, axis=1)) / median(rr_s),
    }


def _autocorrelation(deviations_s: Floats, lag: int) -> float:
    # With the floor, a series that is constant but for its rounding gives 0.
    return mean(deviations_s[lag:] * deviations_s[:-lag]) / (mean(deviations_s**2) + 1e-6)


def _odd_intervals(rr_s: Floats) -> dict[str, float]:
    """Premature beats and pauses, and the rhythm that is left without them."""
    local = rr_s / local_rr_s(rr_s)
    premature, pause, is_known = local < _PREMATURE, local > _PAUSE, np.isfinite(local)
    # Above 0 only if an interval is shorter than both of its neighbours.
    dip = np.minimum(rr_s[:-2], rr_s[2:]) / rr_s[1:-1] - 1
    peak = rr_s[1:-1] / np.maximum(rr_s[:-2], rr_s[2:]) - 1
    rebound = (rr_s[:-2] + rr_s[2:] - 2 * rr_s[1:-1]) / median(rr_s)
    usual_step = (median(np.abs(np.diff(rr_s))) + _SMALLEST_STEP_S) / median(rr_s)
    follows_premature = np.append(False, premature[:-1])
    ordinary = np.where(premature | pause | follows_premature, np.nan, rr_s)
    return {
        **named_percentiles("local", local, (1, 99)),
        **named_percentiles("dip", dip, (95, 99)),
        "dip_in_steps": percentile(dip, 99) / usual_step,
        "rebound_p99": percentile(rebound, 99),
        "rebound_in_steps": percentile(rebound, 99) / usual_step,
        "peak_p99": percentile(peak, 99),
        "premature_share": share(premature, is_known),
        "pause_share": share(pause, is_known),
        "on_time_share": share(np.abs(local - 1) < 0.0401, is_known),
        "premature_sd": rms(local[premature] - mean(local[premature])),
        "after_premature": median(local[follows_premature]),
        "before_premature": median(local[:-1][premature[1:]]),
        "ordinary_step_rms": rms(np.diff(ordinary)) / median(rr_s),
    }


def _runs(rr_s: Floats) -> dict[str, float]:
    """The calmest and the wildest few beats in a row, and the fastest and slowest."""
    runs = sliding_window_view(np.append(known(rr_s), np.full(_RUN, np.nan)), _RUN)
    means_s = runs.mean(axis=1)
    roughness = np.abs(np.diff(runs, axis=1)).mean(axis=1) / means_s
    shortest_s, longest_s = percentiles(means_s, (1, 99))
    return {
        **named_percentiles("run_step", roughness, (25, 99)),
        "fastest_run_rr_s": shortest_s,
        "slowest_run_rr_s": longest_s,
        "run_rr_ratio": ratio(longest_s, shortest_s),
    }
