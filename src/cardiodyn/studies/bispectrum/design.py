"""The study's tasks and splits, and what its settings and cohorts must satisfy."""

import math
from itertools import product

from cardiodyn.errors import InputError
from cardiodyn.records.cohort_table import CohortTable
from cardiodyn.studies.bispectrum.settings import BispectrumSettings

AF = "AF"
NORMAL = "normal"

RECORDED = "recorded"
UNIT_VARIANCE = "unit_variance"
AMPLITUDES = (RECORDED, UNIT_VARIANCE)

TERMINATION = "termination"
DETECTION = "detection"
DETECTION_SCALED = "detection_unit_variance"
# Each task with the amplitudes that it may use.
TASKS = {TERMINATION: AMPLITUDES, DETECTION: (RECORDED,), DETECTION_SCALED: (UNIT_VARIANCE,)}
TITLES = {
    TERMINATION: "AF termination",
    DETECTION: "AF against normal",
    DETECTION_SCALED: "AF against normal at unit variance",
}
# A further task, for the positive control: AF that goes on against AF that ends at once.
N_AGAINST_T = "n_against_t"
EXTREMES = ("N", "T")

BY_EPISODE = "episode"
BY_RECORDING = "recording"
BY_PERSON = "person"
SPLITS = (BY_EPISODE, BY_RECORDING, BY_PERSON)

ANN = "ANN"
SVM = "SVM"
ELM = "ELM"
TUNED_ELM = "tuned ELM"
CLASSIFIERS = (ANN, SVM, ELM, TUNED_ELM)
DISCRIMINANT = "linear discriminant"

BISPECTRAL = "the paper's features"
ATRIAL = "atrial frequency"

PLANTED = "planted"
SHUFFLED = "shuffled"

# What the paper leaves open, in the order in which the search settles it.
CHOICES = ("segment_s", "leads", "amplitude", "scaling", "activation", "n_hidden")
LEADS = {"first": (0,), "second": (1,), "both": (0, 1)}
MIN_PEOPLE = 2
# Shorter segments leave too few cells in the triangle for a deviation.
_MIN_SEGMENT_SAMPLES = 8


def check_durations(settings: BispectrumSettings) -> None:
    """Refuse segments, episodes and recordings that do not fit into one another."""
    fs_hz = settings["fs_hz"]
    episodes_s = settings["episodes_s"]
    segments_s = settings["readings"]["segment_s"]
    if max(episodes_s) > settings["recording_s"]:
        raise InputError(
            f"config: bispectrum.episodes_s holds {max(episodes_s):g}, which is longer than "
            f"recording_s ({settings['recording_s']:g}). Shorten the episode."
        )
    if max(segments_s) > min(episodes_s):
        raise InputError(
            f"config: bispectrum.readings.segment_s holds {max(segments_s):g}, which is longer "
            f"than the shortest of episodes_s ({min(episodes_s):g}). Shorten the segment."
        )
    if round(min(segments_s) * fs_hz) < _MIN_SEGMENT_SAMPLES:
        raise InputError(
            f"config: bispectrum.readings.segment_s holds {min(segments_s):g}, which is under "
            f"{_MIN_SEGMENT_SAMPLES} samples at {fs_hz:g} Hz. Lengthen the segment."
        )


def check_cohorts(af: CohortTable, normal: CohortTable) -> None:
    """Refuse cohorts that cannot be halved by person, or that contradict each other."""
    af.require_people(MIN_PEOPLE, "to put one in each half")
    if any(row.label == NORMAL for row in af.table):
        raise InputError(f"{af.path}: has a class '{NORMAL}'. Move its rows to normal_cohort.")
    if len({row.subject for row in normal.table}) < MIN_PEOPLE:
        raise InputError(f"{normal.path}: has one person, and each half needs one. Add people.")
    for ours, theirs in product(normal.table, af.table):
        if ours.key != theirs.key:
            continue
        end_s = min(ours.stop_s or math.inf, theirs.stop_s or math.inf)
        overlap = max(ours.start_s, theirs.start_s) < end_s
        if ours.subject != theirs.subject or overlap:
            raise InputError(
                f"{normal.path}: {ours.key} is in {af.path} too. Give it one subject, and times "
                "that do not overlap."
            )
