"""What the study compares.

It was fixed before any score over all the recordings was seen, but for the control of random
numbers, the ensemble of DDEs and the choice of the wavelet's scales.
"""

from cardiodyn.studies.compare.design import CONVENTIONAL_FAMILIES, LEVEL, METHODS
from cardiodyn.studies.compare.planted import NOISE
from cardiodyn.studies.rhythm.classes import AF

# The mean F1 of the Challenge's best entry, on a hidden test set.
BEST_ENTRY = 0.831

# A set of features is the names of its families, joined by "+".
ALL_METHODS = "+".join(METHODS)
CONVENTIONAL = "+".join(CONVENTIONAL_FAMILIES)
EVERYTHING = f"{CONVENTIONAL}+{ALL_METHODS}"
# The pipeline that was named in advance: the best of them all would be a selection on test people.
PRIMARY = (CONVENTIONAL, "boosting")

# The sets of features, in the groups that jobs take.
ALONE = (NOISE, LEVEL, *METHODS, ALL_METHODS, "hrv", *CONVENTIONAL_FAMILIES, CONVENTIONAL)
ADDED_NOISE = f"{CONVENTIONAL}+{NOISE}"
ADDED = (ADDED_NOISE, *(f"{CONVENTIONAL}+{method}" for method in METHODS), EVERYTHING)
GROUPS = {"alone": ALONE, "added": ADDED}
CLASSIFIERS = ("logistic", "boosting")

# What the annotations say of a window of another database.
SINUS = "sinus"
ECTOPIC = "sinus with ectopic beats"
OTHER_RHYTHM = "another rhythm"
MIXED = "partly AF, or flutter"
UNKNOWN = "not annotated"
RHYTHMS = (AF, SINUS, ECTOPIC, OTHER_RHYTHM, MIXED, UNKNOWN)
ALL_DATABASES = "all"
# The windows of each kind that a person needs, to be compared with themselves.
MIN_WINDOWS_WITHIN = 3
FROM_CHALLENGE = "the Challenge"
FROM_OTHERS = "the other people"
