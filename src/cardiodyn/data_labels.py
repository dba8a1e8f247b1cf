"""The words with which every table and figure says where its numbers come from."""

SIMULATED = "simulated"
# By the name of the data set.
DATA_LABELS = {
    "demo": SIMULATED,
    "excerpt": "PhysioNet excerpt",
    "full": "PhysioNet full",
    "own": "own cohort",
}
