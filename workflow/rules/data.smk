from cardiodyn.jobs.cohorts import SIMULATED_RECORD
from cardiodyn.records.cohort import RECORD_PATTERN


wildcard_constraints:
    database="|".join(COHORTS.databases),
    record=RECORD_PATTERN,
    key=RECORD_PATTERN,


# Fetching is local because compute nodes are often offline. It takes `source` and `download` from
# the config and not through `params`: the same files from another place are no reason to rerun.
rule fetch_signals:
    output:
        f"{RESULTS}/data/{{database}}/{{record}}.signals.json",
    log:
        f"{RESULTS}/logs/data/{{database}}/{{record}}.signals.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        downloads=1,
    params:
        version=lambda w: COHORTS.databases[w.database]["version"],
        stop_s=lambda w: COHORTS.stop_s(f"{w.database}/{w.record}"),
        data_dir=config["data_dir"],
    script:
        "../../scripts/data/fetch_signals.py"


rule fetch_beats:
    output:
        f"{RESULTS}/data/{{database}}/{{record}}.beats.json",
    log:
        f"{RESULTS}/logs/data/{{database}}/{{record}}.beats.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        downloads=1,
    params:
        version=lambda w: COHORTS.databases[w.database]["version"],
        annotators=lambda w: COHORTS.databases[w.database]["annotators"].split(","),
        data_dir=config["data_dir"],
    script:
        "../../scripts/data/fetch_beats.py"


# The file is no input, as Snakemake would read braces in its name as wildcards. Its size and time
# are among the params.
rule register_file:
    output:
        f"{RESULTS}/data/file/{{record}}.signals.json",
    log:
        f"{RESULTS}/logs/data/file/{{record}}.log",
    conda:
        ENVIRONMENT
    params:
        file=lambda w: COHORTS.file(w.record),
    script:
        "../../scripts/data/register_file.py"


rule simulate:
    output:
        files=multiext(f"{RESULTS}/data/simulated/{{record}}", ".hea", ".dat", ".atr"),
        signals=f"{RESULTS}/data/simulated/{{record}}.signals.json",
        beats=f"{RESULTS}/data/simulated/{{record}}.beats.json",
    log:
        f"{RESULTS}/logs/data/simulated/{{record}}.log",
    wildcard_constraints:
        record=SIMULATED_RECORD,
    conda:
        ENVIRONMENT
    params:
        **config["simulation"],
        code=code("data/simulate"),
    script:
        "../../scripts/data/simulate.py"
