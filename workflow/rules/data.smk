from cardiodyn.jobs.cohorts import SIMULATED_RECORD
from cardiodyn.records.cohort import RECORD_PATTERN

BATCHES = f"{RESULTS}/data/batches"


wildcard_constraints:
    database="|".join(COHORTS.databases),
    record=RECORD_PATTERN,
    receipt="[0-9a-f]+",
    batch=r"b[01]*(-\d+)?",


# Fetching is local because compute nodes are often offline. It takes `source` and `download` from
# the config and not through `params`: the same files from another place are no reason to rerun.
rule fetch_signals:
    output:
        f"{BATCHES}/fetched/{{receipt}}.signals.json",
    log:
        f"{RESULTS}/logs/data/{{receipt}}.signals.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        downloads=4,
    params:
        records=lambda w: COHORTS.downloads(COHORTS.keys(w.receipt)),
        stops_s=lambda w: {key: COHORTS.stop_s(key) for key in COHORTS.keys(w.receipt)},
        data_dir=config["data_dir"],
        single=False,
    script:
        "../../scripts/data/fetch_signals.py"


rule fetch_beats:
    output:
        f"{BATCHES}/fetched/{{receipt}}.beats.json",
    log:
        f"{RESULTS}/logs/data/{{receipt}}.beats.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        downloads=4,
    params:
        records=lambda w: COHORTS.downloads(COHORTS.keys(w.receipt)),
        data_dir=config["data_dir"],
        single=False,
    script:
        "../../scripts/data/fetch_beats.py"


# The files are no inputs, as Snakemake would read braces in their names as wildcards. Their sizes
# and times are among the params.
rule register_files:
    output:
        f"{BATCHES}/registered/{{receipt}}.signals.json",
    log:
        f"{RESULTS}/logs/data/{{receipt}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=20),
    params:
        files=lambda w: {key: COHORTS.file(key) for key in COHORTS.keys(w.receipt)},
        examples=TABLE.examples(),
        code=code("data/register_files"),
    script:
        "../../scripts/data/register_files.py"


rule simulate:
    output:
        files=directory(f"{BATCHES}/simulated/{{receipt}}"),
        signals=f"{BATCHES}/simulated/{{receipt}}.signals.json",
        beats=f"{BATCHES}/simulated/{{receipt}}.beats.json",
    log:
        f"{RESULTS}/logs/data/{{receipt}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        **config["simulation"],
        records=lambda w: COHORTS.keys(w.receipt),
        folder=lambda w, output: output.files,
        single=False,
        code=code("data/simulate"),
    script:
        "../../scripts/data/simulate.py"


# No study needs the rules below. They let a user ask for one record by its path.
use rule simulate as simulate_record with:
    output:
        files=multiext(f"{RESULTS}/data/simulated/{{record}}", ".hea", ".dat", ".atr"),
        signals=f"{RESULTS}/data/simulated/{{record}}.signals.json",
        beats=f"{RESULTS}/data/simulated/{{record}}.beats.json",
    log:
        f"{RESULTS}/logs/data/simulated/{{record}}.log",
    wildcard_constraints:
        record=SIMULATED_RECORD,
    params:
        records=lambda w: [f"simulated/{w.record}"],
        folder=lambda _: COHORTS.folder,
        single=True,


use rule fetch_signals as fetch_record_signals with:
    output:
        f"{RESULTS}/data/{{database}}/{{record}}.signals.json",
    log:
        f"{RESULTS}/logs/data/{{database}}/{{record}}.signals.log",
    resources:
        downloads=1,
    params:
        records=lambda w: COHORTS.downloads([f"{w.database}/{w.record}"]),
        stops_s=lambda w: {key: COHORTS.stop_s(key) for key in [f"{w.database}/{w.record}"]},
        single=True,


use rule fetch_beats as fetch_record_beats with:
    output:
        f"{RESULTS}/data/{{database}}/{{record}}.beats.json",
    log:
        f"{RESULTS}/logs/data/{{database}}/{{record}}.beats.log",
    resources:
        downloads=1,
    params:
        records=lambda w: COHORTS.downloads([f"{w.database}/{w.record}"]),
        single=True,
