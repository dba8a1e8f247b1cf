import os
from pathlib import Path

import numpy as np

from cardiodyn.jobs.design import searched_people
from cardiodyn.jobs.job import Job, run
from cardiodyn.jobs.people import people_arrays
from cardiodyn.jobs.receipts import read_entries
from cardiodyn.records.cohort import read_cohort
from cardiodyn.records.ptbxl import RELEASE, labelled_records
from cardiodyn.records.wfdb_files import open_wfdb
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.atomic import replacing
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ptbxl.design import TEST_FOLD, TUNING_FOLD
from cardiodyn.studies.ptbxl.people import classes_table, column_settings


def main(job: Job) -> None:
    given, table = job.params, Path(job.output.table)
    folder = Path(read_entries(job.input[0])[RELEASE]["record"])
    records = labelled_records(folder, given.last_record)
    classes = classes_table(records)
    columns = column_settings(classes)
    write_table(job.output.classes, classes, job.data)

    files = [folder / name for name in records.file]
    records = records.drop(columns=classes.label[classes.left_out != ""])
    records["file"] = [os.path.relpath(file.resolve(), table.parent.resolve()) for file in files]
    with replacing(table) as temporary:
        records.to_csv(temporary, sep="\t", index=False)

    rows = read_cohort(table, [], columns)
    people = people_arrays(rows, columns)
    # A record's number is its key, so that the order does not depend on where the files lie.
    people["key"] = np.array([f"{number:05}" for number in records.index])
    people["file"] = np.array(files, dtype=np.str_)
    write_arrays(job.output.people, **people, leads=open_wfdb(files[0]).leads)

    untested = [row for row in rows if row.fold != TEST_FOLD]
    share = given.splits["train_share"]
    chosen = searched_people(untested, given.search_people, TUNING_FOLD, share, given.seed)
    is_chosen = np.isin(people["subject"], list(chosen))
    write_arrays(job.output.searched, key=people["key"][is_chosen], file=people["file"][is_chosen])


if __name__ == "__main__":
    run(main)
