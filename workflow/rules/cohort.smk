# What the DDE study and the comparison both need of the config's cohort.
from cardiodyn.jobs.design import check_design, searched_records
from cardiodyn.jobs.forecast import forecast
from cardiodyn.jobs.snakemake_log import announce_plan

PEOPLE = COHORTS.add("dde", TABLE, signals=True, beats=False, ends=True)
check_design(PEOPLE, config)

DDE = f"{RESULTS}/dde"
SEARCHED = searched_records(PEOPLE.table, config)
# Of each batch, the records on which DDEs are chosen.
SEARCHED_BATCHES = {
    name: own for name, keys in PEOPLE.batches.items() if (own := sorted(SEARCHED & {*keys}))
}
DDE_MOMENTS = expand("{dde}/work/moments/{batch}.npz", dde=DDE, batch=SEARCHED_BATCHES)
DDE_SEARCH = {name: config["dde"][name] for name in ("models", "max_delay", "criterion")}


wildcard_constraints:
    shard=r"\d+",


rule dde_screen:
    input:
        PEOPLE.receipts(),
        lambda _: announce_plan(forecast(PEOPLE, EXAMPLE, config) if DATASET == OWN else ""),
    output:
        left_out=f"{DDE}/left_out.tsv",
        people=f"{RESULTS}/data/people.npz",
    log:
        f"{RESULTS}/logs/dde/screen.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=20),
    params:
        rows=PEOPLE.rows(),
        files=PEOPLE.files,
        columns=config["columns"],
        windows=config["windows"],
        max_share=config["max_left_out_share"],
        code=code("cohort/screen"),
    script:
        "../../scripts/cohort/screen.py"


rule dde_moments:
    input:
        receipts=lambda w: PEOPLE.receipts(PEOPLE.batches[w.batch]),
    output:
        f"{DDE}/work/moments/{{batch}}.npz",
    log:
        f"{RESULTS}/logs/dde/moments/{{batch}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/moments/{{batch}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=30),
    params:
        spans=lambda w: PEOPLE.spans(SEARCHED_BATCHES[w.batch]),
        windows=config["windows"],
        max_delay=config["dde"]["max_delay"],
        code=code("cohort/moments"),
    script:
        "../../scripts/cohort/moments.py"
