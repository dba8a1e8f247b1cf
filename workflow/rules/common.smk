# The inputs and params that several rules share.
from cardiodyn.jobs.listings import read_listing
from cardiodyn.records.cohort import fold_name
from cardiodyn.report.outline import marks


def split_by(validation):
    """The params from which a job splits its people. Every job gets the same splits from them."""
    names = "splits", "train_share", "outer_folds", "inner_splits"
    splits = {name: validation[name] for name in names}
    for name in ("test_fold", "tuning_fold"):
        if validation.get(name) is not None:
            splits[name] = fold_name(validation[name])
    return {"splits": splits, "seed": config["seed"]}


def compare_cohort(partition="{partition}"):
    """The inputs that hold the cohort's people, and its windows with a partition's DDEs, if any."""
    work = [f"{COMPARE}/work/{partition}"] if COMPARES_DDE else []
    return {
        "people": rules.dde_screen.output.people,
        "described": COMPARE_DESCRIBED,
        "fitted": [f"{folder}/fitted.npz" for folder in work],
        "winners": [f"{folder}/winners.npz" for folder in work],
    }


def compare_shards(partition="{partition}"):
    shards = range(config["dde"]["shards"])
    return [f"{COMPARE}/work/{partition}/search/{shard}.npz" for shard in shards]


def compare_tables(names):
    """The paths of some of the comparison's tables, by their names, which spaces divide."""
    return {name: f"{COMPARE}/{name}.tsv" for name in names.split()}


def marked(studies):
    """The studies' results. As a rule's inputs, they appear in `snakemake --report`."""
    listings = {study: read_listing(study, DATASET) for study in studies}
    return [report(path, **mark) for path, mark in marks(RESULTS, listings).items()]
