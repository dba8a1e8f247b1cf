"""The lecture's numbers, to compare with."""

# Feature: p-value, and percent correct of both groups, of the controls and of CHF.
FILTERED = {
    "sdNN": (3.5e-6, 90, 93, 87),
    "VLF": (2.7e-5, 80, 80, 80),
    "LF": (1.6e-5, 70, 73, 67),
    "HF": (4.3e-3, 73, 80, 67),
    "perm(3,4,3)": (1.3e-8, 100, 100, 100),
    "perm(4,4,3)": (3.9e-7, 97, 100, 93),
    "perm(3,4,5)": (1.3e-6, 87, 93, 80),
    "perm(4,4,18)": (1.8e-6, 93, 100, 87),
    "perm(4,5,109)": (9.0e-8, 97, 100, 93),
}
UNFILTERED = {
    "sdNN": (2.7e-1, 67, 87, 47),
    "VLF": (2.9e-2, 67, 80, 53),
    "LF": (2.2e-1, 60, 73, 47),
    "HF": (2.7e-1, 70, 100, 40),
    "perm(3,4,3)": (1.3e-8, 100, 100, 100),
    "perm(4,4,3)": (5.8e-7, 97, 100, 93),
    "perm(3,4,5)": (3.9e-7, 90, 93, 87),
    "perm(4,4,18)": (2.5e-6, 97, 100, 93),
    "perm(4,5,109)": (9.0e-8, 97, 100, 93),
}
TABLES = {"filtered": FILTERED, "unfiltered": UNFILTERED}
PATTERNS = [name for name in FILTERED if name.startswith("perm")]
BASELINES = [name for name in FILTERED if name not in PATTERNS]
ARTEFACTS = "6.8% of CHF, 3.3% of control intervals"
# (L, W) of the tables' patterns; the first is that of the best.
WORDS = ((3, 4), (4, 4), (4, 5))
