from cardiodyn.jobs.batches import slice_batches
from cardiodyn.pipelines.names import BOOSTING, LEAST_SQUARES, LOGISTIC
from cardiodyn.records.windows import WHOLE

COMPARED = COHORTS.add("compare", TABLE, signals=True, beats=True, ends=True)

COMPARE = f"{RESULTS}/compare"
COMPARE_SLICES = slice_batches(COMPARED.batches, config["compare"]["shards"])
# Given folds are the only partition.
COMPARE_PARTITIONS = range(
    1, (1 if config["columns"]["fold"] else config["compare"]["partitions"]) + 1
)
COMPARES_DDE = "dde" in (config["compare"]["families"] or ["dde"])
COMPARE_CONTROLS = config["compare"]["controls"]
COMPARE_LENGTHS_S = sorted(
    length_s
    for length_s in config["compare"]["lengths_s"]
    if config["windows"]["length_s"] == WHOLE or length_s < config["windows"]["length_s"]
)
COMPARE_SPLITS = split_by(config["validation"])
COMPARE_ENSEMBLES = (
    COMPARE_PARTITIONS if COMPARES_DDE and config["dde"]["ensemble_size"] > 1 else []
)
COMPARE_LINEAR = {LEAST_SQUARES: {}, LOGISTIC: config["compare"]["logistic"]}
# What a job needs to go back to the signals.
COMPARE_SIGNALS = {"spans": COMPARED.spans(), "windows": config["windows"], "dde": DDE_SEARCH}


wildcard_constraints:
    partition=r"\d+",


rule compare_describe:
    input:
        receipts=lambda w: COMPARED.receipts(COMPARE_SLICES[w.batch]),
    output:
        f"{COMPARE}/work/described/{{batch}}.npz",
    log:
        f"{RESULTS}/logs/compare/describe/{{batch}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/describe/{{batch}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=30),
    params:
        spans=lambda w: COMPARED.spans(COMPARE_SLICES[w.batch]),
        windows=config["windows"],
        families=config["compare"]["families"],
        use_size=config["compare"]["use_size"],
        code=code("cohort/describe"),
    script:
        "../../scripts/cohort/describe.py"


COMPARE_DESCRIBED = expand(rules.compare_describe.output, batch=COMPARE_SLICES)


# A partition deals the people into folds. The first has every task, the others the main ones.
rule compare_search:
    input:
        moments=DDE_MOMENTS,
        people=rules.dde_screen.output.people,
    output:
        f"{COMPARE}/work/{{partition}}/search/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/compare/search/{{partition}}-{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/search/{{partition}}-{{shard}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **COMPARE_SPLITS,
        models=config["dde"]["models"],
        shards=config["dde"]["shards"],
        controls=COMPARE_CONTROLS,
        code=code("compare/search"),
    script:
        "../../scripts/compare/search.py"


# Fit the folds' winners to every window, with the masks that were found as it was described.
rule compare_fit:
    input:
        people=rules.dde_screen.output.people,
        shards=compare_shards(),
        receipts=COMPARED.receipts(),
        checked=COMPARE_DESCRIBED,
    output:
        winners=f"{COMPARE}/work/{{partition}}/winners.npz",
        fitted=f"{COMPARE}/work/{{partition}}/fitted.npz",
    log:
        f"{RESULTS}/logs/compare/fit/{{partition}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/fit/{{partition}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **COMPARE_SPLITS,
        **COMPARE_SIGNALS,
        code=code("compare/fit"),
    script:
        "../../scripts/compare/fit.py"


rule compare_nested:
    input:
        **compare_cohort(),
    output:
        f"{COMPARE}/work/{{partition}}/linear.npz",
    log:
        f"{RESULTS}/logs/compare/nested/{{partition}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/nested/{{partition}}.tsv"
    # The longest jobs go first, or one of them would end the run alone.
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=60),
    params:
        **COMPARE_SPLITS,
        classifiers=COMPARE_LINEAR,
        every_task=True,
        code=code("compare/validate"),
    script:
        "../../scripts/compare/validate.py"


# Boosting costs far more, so it takes only the main tasks.
use rule compare_nested as compare_boost with:
    output:
        f"{COMPARE}/work/{{partition}}/boosted.npz",
    log:
        f"{RESULTS}/logs/compare/boost/{{partition}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/boost/{{partition}}.tsv"
    priority: 0
    params:
        classifiers={BOOSTING: {"settings": config["boosting"], "seed": config["seed"]}},
        every_task=False,


rule compare_ensemble:
    input:
        **compare_cohort(),
        shards=compare_shards(),
        receipts=COMPARED.receipts(),
    output:
        f"{COMPARE}/work/{{partition}}/ensemble.npz",
    log:
        f"{RESULTS}/logs/compare/ensemble/{{partition}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/ensemble/{{partition}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=30),
    params:
        **COMPARE_SPLITS,
        **COMPARE_SIGNALS,
        ensemble_size=config["dde"]["ensemble_size"],
        classifier={LEAST_SQUARES: {}},
        n_tasks=1,
        code=code("cohort/ensemble"),
    script:
        "../../scripts/cohort/ensemble.py"


# Made-up features of known worth; each family with the covariates; and each site held out.
rule compare_confounders:
    input:
        **compare_cohort(1),
    output:
        **{name: f"{COMPARE}/work/{name}.npz" for name in ("made_up", "added", "sites")},
    log:
        f"{RESULTS}/logs/compare/confounders.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/confounders.tsv"
    priority: 1
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=60),
    params:
        **COMPARE_SPLITS,
        logistic=config["compare"]["logistic"],
        code=code("compare/confounders"),
    script:
        "../../scripts/compare/confounders.py"


rule compare_features:
    input:
        **compare_cohort(1),
    output:
        features=f"{COMPARE}/features.tsv",
        differing=f"{COMPARE}/differing_features.tsv",
    log:
        f"{RESULTS}/logs/compare/features.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/features.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=30),
    params:
        **COMPARE_SPLITS,
        named=config["compare"]["families"] or [],
        use_size=config["compare"]["use_size"],
        code=code("compare/features"),
    script:
        "../../scripts/compare/features.py"


rule compare_cohort_tables:
    input:
        **compare_cohort(1),
        **rules.compare_confounders.output,
        linear=f"{COMPARE}/work/1/linear.npz",
        boosted=f"{COMPARE}/work/1/boosted.npz",
    output:
        **compare_tables(
            "predictions areas diagnostics calibration within_person added sites people equations method"
        ),
    log:
        f"{RESULTS}/logs/compare/cohort_tables.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/cohort_tables.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=15),
    params:
        **COMPARE_SPLITS,
        draws=config["validation"]["bootstrap"],
        fs_hz=config["windows"]["fs_hz"],
        search_people=config["dde"]["search_people"],
        code=code("compare/cohort_tables"),
    script:
        "../../scripts/compare/cohort_tables.py"


include: "compare_controls.smk"


rule compare_tables:
    input:
        **compare_cohort(1),
        **compare_tables("areas diagnostics added sites within_person"),
        **(COMPARE_REPEATS if COMPARE_CONTROLS else {}),
        linear=expand(rules.compare_nested.output, partition=COMPARE_PARTITIONS),
        boosted=expand(rules.compare_boost.output, partition=COMPARE_PARTITIONS),
        ensembles=expand(rules.compare_ensemble.output, partition=COMPARE_ENSEMBLES),
        made_up=rules.compare_confounders.output.made_up,
    output:
        **compare_tables("findings claims scores differences partitions confusion selections"),
        **compare_tables("ensemble ensemble_members claim_controls af_rhythm detector records"),
        **compare_tables("optimism shuffled_labels common_rate window_length models"),
    log:
        f"{RESULTS}/logs/compare/tables.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/tables.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=15),
    params:
        **COMPARE_SPLITS,
        records=COMPARED.records,
        is_users_table=not TABLE.is_included,
        controls=COMPARE_CONTROLS,
        shuffles=config["compare"]["shuffles"],
        rate_hz=config["compare"]["common_rate_hz"],
        lengths_s=COMPARE_LENGTHS_S,
        draws=config["validation"]["bootstrap"],
        code=code("compare/tables"),
    script:
        "../../scripts/compare/tables.py"
