from cardiodyn.jobs.layout import WORKFLOW
from cardiodyn.jobs.listings import read_listing
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.records.windows import WHOLE
from cardiodyn.studies.ptbxl import design as ptbxl_design

PTBXL = f"{RESULTS}/ptbxl"
PTBXL_RECEIPT = f"{RESULTS}/data/ptb-xl.json"
COHORTS.add_receipt("ptbxl", PTBXL_RECEIPT)
PTBXL_SHARDS = config["ptbxl"]["shards"]
PTBXL_DATA = read_listing("ptbxl")["data"]
# Every choice is made on the tuning fold, so the numbers of splits do not matter.
PTBXL_SPLITS = split_by(
    {"splits": 1, "train_share": 2 / 3, "outer_folds": 3, "inner_splits": 1}
    | {"test_fold": ptbxl_design.TEST_FOLD, "tuning_fold": ptbxl_design.TUNING_FOLD}
)
PTBXL_LOGISTIC = {"costs": config["ptbxl"]["costs"], "inner_splits": 1}
PTBXL_WINDOWS = {"fs_hz": 250, "length_s": WHOLE, "train_every_s": 1, "leads": None}


rule ptbxl_fetch:
    output:
        PTBXL_RECEIPT,
    log:
        f"{RESULTS}/logs/ptbxl/fetch.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/fetch.tsv"
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        downloads=4,
    params:
        data_dir=config["data_dir"],
        last_record=config["ptbxl"]["last_record"],
    script:
        "../../scripts/ptbxl/fetch.py"


# The cohort table, which is then read as any user's is.
rule ptbxl_people:
    input:
        PTBXL_RECEIPT,
    output:
        classes=f"{PTBXL}/classes.tsv",
        table=f"{PTBXL}/work/cohort.tsv",
        people=f"{PTBXL}/work/people.npz",
        searched=f"{PTBXL}/work/searched.npz",
    log:
        f"{RESULTS}/logs/ptbxl/people.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/people.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=10),
    params:
        **PTBXL_SPLITS,
        last_record=config["ptbxl"]["last_record"],
        search_people=config["ptbxl"]["search_people"],
        data=PTBXL_DATA,
        code=code("ptbxl/people"),
    script:
        "../../scripts/ptbxl/people.py"


rule ptbxl_describe:
    input:
        listed=rules.ptbxl_people.output.people,
    output:
        f"{PTBXL}/work/described/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/ptbxl/describe/{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/describe/{{shard}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=90),
    params:
        share=lambda w: (int(w.shard), PTBXL_SHARDS),
        windows=PTBXL_WINDOWS,
        families=None,
        use_size=True,
        code=code("cohort/describe"),
    script:
        "../../scripts/cohort/describe.py"


rule ptbxl_moments:
    input:
        listed=rules.ptbxl_people.output.searched,
    output:
        f"{PTBXL}/work/moments.npz",
    log:
        f"{RESULTS}/logs/ptbxl/moments.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/moments.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=15),
    params:
        max_delay=config["dde"]["max_delay"],
        windows=PTBXL_WINDOWS,
        code=code("cohort/moments"),
    script:
        "../../scripts/cohort/moments.py"


rule ptbxl_search:
    input:
        moments=rules.ptbxl_moments.output,
        people=rules.ptbxl_people.output.people,
    output:
        f"{PTBXL}/work/search/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/ptbxl/search/{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/search/{{shard}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=30),
    params:
        **PTBXL_SPLITS,
        models=config["dde"]["models"],
        shards=PTBXL_SHARDS,
        code=code("ptbxl/search"),
    script:
        "../../scripts/ptbxl/search.py"


PTBXL_COHORT = {
    "people": rules.ptbxl_people.output.people,
    "described": expand(rules.ptbxl_describe.output, shard=range(PTBXL_SHARDS)),
}


rule ptbxl_fit:
    input:
        people=rules.ptbxl_people.output.people,
        listed=rules.ptbxl_people.output.people,
        shards=expand(rules.ptbxl_search.output, shard=range(PTBXL_SHARDS)),
        checked=PTBXL_COHORT["described"],
    output:
        equations=f"{PTBXL}/equations.tsv",
        winners=f"{PTBXL}/work/winners.npz",
        fitted=f"{PTBXL}/work/fitted.npz",
    log:
        f"{RESULTS}/logs/ptbxl/fit.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/fit.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=15),
    params:
        **PTBXL_SPLITS,
        windows=PTBXL_WINDOWS,
        dde=DDE_SEARCH,
        data=PTBXL_DATA,
        code=code("ptbxl/fit"),
    script:
        "../../scripts/ptbxl/fit.py"


rule ptbxl_validate:
    input:
        **PTBXL_COHORT,
        fitted=[rules.ptbxl_fit.output.fitted],
        winners=[rules.ptbxl_fit.output.winners],
    output:
        f"{PTBXL}/work/predictions/{{group}}.npz",
    log:
        f"{RESULTS}/logs/ptbxl/validate/{{group}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/validate/{{group}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=4000, minutes=60),
    params:
        **PTBXL_SPLITS,
        pipelines=lambda w: ptbxl_design.JOBS[w.group],
        classifiers={
            LOGISTIC: PTBXL_LOGISTIC,
            BOOSTING: {"settings": config["boosting"], "seed": config["seed"]},
        },
        code=code("ptbxl/validate"),
    script:
        "../../scripts/ptbxl/validate.py"


rule ptbxl_parts:
    input:
        **PTBXL_COHORT,
    output:
        f"{PTBXL}/work/parts.npz",
    log:
        f"{RESULTS}/logs/ptbxl/parts.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/parts.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=4000, minutes=30),
    params:
        **PTBXL_SPLITS,
        logistic=PTBXL_LOGISTIC,
        code=code("ptbxl/parts"),
    script:
        "../../scripts/ptbxl/parts.py"


rule ptbxl_banks:
    input:
        **PTBXL_COHORT,
        listed=rules.ptbxl_people.output.people,
    output:
        f"{PTBXL}/work/banks/{{kind}}.npz",
    log:
        f"{RESULTS}/logs/ptbxl/banks/{{kind}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/banks/{{kind}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=4000, minutes=30),
    params:
        **PTBXL_SPLITS,
        windows=PTBXL_WINDOWS,
        banks=config["ptbxl"]["banks"],
        logistic=PTBXL_LOGISTIC,
        code=code("ptbxl/banks"),
    script:
        "../../scripts/ptbxl/banks.py"


rule ptbxl_devices:
    input:
        **PTBXL_COHORT,
    output:
        f"{PTBXL}/devices.tsv",
    log:
        f"{RESULTS}/logs/ptbxl/devices.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/devices.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=4000, minutes=30),
    params:
        **PTBXL_SPLITS,
        cost=min(config["ptbxl"]["costs"]),
        draws=config["ptbxl"]["bootstrap"],
        data=PTBXL_DATA,
        code=code("ptbxl/devices"),
    script:
        "../../scripts/ptbxl/devices.py"


# benchmarks/dde_bank.py writes the two files in workflow/.
rule ptbxl_tables:
    input:
        **PTBXL_COHORT,
        fitted=[rules.ptbxl_fit.output.fitted],
        predictions=expand(rules.ptbxl_validate.output, group=list(ptbxl_design.JOBS)),
        parts=rules.ptbxl_parts.output,
        banks=expand(rules.ptbxl_banks.output, kind=ptbxl_design.KINDS),
        devices=rules.ptbxl_devices.output[0],
        minirocket=[] if config["ptbxl"]["last_record"] else [WORKFLOW / "ptbxl-minirocket.tsv"],
        times=WORKFLOW / "ptbxl-times.tsv",
    output:
        scores=f"{PTBXL}/scores.tsv",
        differences=f"{PTBXL}/differences.tsv",
        parts=f"{PTBXL}/parts.tsv",
        contrasts=f"{PTBXL}/contrasts.tsv",
        times=f"{PTBXL}/times.tsv",
        claims=f"{PTBXL}/claims.tsv",
        findings=f"{PTBXL}/findings.tsv",
    log:
        f"{RESULTS}/logs/ptbxl/tables.log",
    benchmark:
        f"{RESULTS}/benchmarks/ptbxl/tables.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=15),
    params:
        **PTBXL_SPLITS,
        draws=config["ptbxl"]["bootstrap"],
        data=PTBXL_DATA,
        code=code("ptbxl/tables"),
    script:
        "../../scripts/ptbxl/tables.py"
