from cardiodyn.jobs.batches import slice_batches
from cardiodyn.jobs.listings import read_listing
from cardiodyn.records.windows import WHOLE

COMPARED = COHORTS.add("compare", config["cohort"], signals=True, beats=True, ends=True)

COMPARE = f"{RESULTS}/compare"
COMPARE_SLICES = slice_batches(COMPARED.batches, config["compare"]["shards"])
COMPARE_DESCRIBED = expand(f"{COMPARE}/work/described/{{batch}}.npz", batch=COMPARE_SLICES)
COMPARE_LENGTHS_S = sorted(
    length_s
    for length_s in config["compare"]["lengths_s"]
    if config["windows"]["length_s"] == WHOLE or length_s < config["windows"]["length_s"]
)
COMPARE_ENSEMBLE_SIZE = config["dde"]["ensemble_size"]
# The DDE study's rules are read after these, so their lists are looked up late.
COMPARE_SAMPLE = {
    "plan": f"{RESULTS}/dde/work/plan.npz",
    "dde_features": lambda _: rules.dde_table4.input.features,
}
# What a control needs to go back to the signals and to repeat the search.
COMPARE_SEARCH = {
    "people": COMPARED.records,
    "spans": COMPARED.spans(),
    "windows": config["windows"],
    "dde": {name: config["dde"][name] for name in ("models", "max_delay", "criterion")},
}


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
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(30),
    params:
        spans=lambda w: COMPARED.spans(COMPARE_SLICES[w.batch]),
        windows=config["windows"],
        code=code("compare/describe"),
    script:
        "../../scripts/compare/describe.py"


rule compare_nested:
    input:
        **COMPARE_SAMPLE,
        described=COMPARE_DESCRIBED,
        choices=f"{RESULTS}/dde/choices.tsv",
    output:
        f"{COMPARE}/work/nested.npz",
    log:
        f"{RESULTS}/logs/compare/nested.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/nested.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(60),
    params:
        people=COMPARED.records,
        logistic=config["compare"]["logistic"],
        seed=config["seed"],
        code=code("compare/nested"),
    script:
        "../../scripts/compare/nested.py"


rule compare_boost:
    input:
        **COMPARE_SAMPLE,
        described=COMPARE_DESCRIBED,
        choices=f"{RESULTS}/dde/choices.tsv",
    output:
        f"{COMPARE}/work/boosted.npz",
    log:
        f"{RESULTS}/logs/compare/boost.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/boost.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(60),
    params:
        people=COMPARED.records,
        boosting=config["boosting"],
        seed=config["seed"],
        code=code("compare/boost"),
    script:
        "../../scripts/compare/boost.py"


rule compare_ensemble:
    input:
        **COMPARE_SAMPLE,
        receipts=COMPARED.receipts(),
        scores=f"{RESULTS}/dde/work/scores.npz",
    output:
        f"{COMPARE}/work/ensemble.npz",
    log:
        f"{RESULTS}/logs/compare/ensemble.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/ensemble.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(30),
    params:
        **COMPARE_SEARCH,
        ensemble_size=COMPARE_ENSEMBLE_SIZE,
        code=code("compare/ensemble"),
    script:
        "../../scripts/compare/ensemble.py"


# The task of all classes again, search included, with the people dealt into other folds.
rule compare_repeat:
    input:
        **COMPARE_SAMPLE,
        receipts=COMPARED.receipts(),
        described=COMPARE_DESCRIBED,
        moments=lambda _: DDE_MOMENTS,
    output:
        f"{COMPARE}/work/partitions/{{partition}}.npz",
    log:
        f"{RESULTS}/logs/compare/repeat/{{partition}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/repeat/{{partition}}.tsv"
    wildcard_constraints:
        partition=r"\d+",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(90),
    params:
        **COMPARE_SEARCH,
        ensemble_size=COMPARE_ENSEMBLE_SIZE,
        train_share=config["validation"]["train_share"],
        logistic=config["compare"]["logistic"],
        boosting=config["boosting"],
        seed=config["seed"],
        code=code("compare/repeat"),
    script:
        "../../scripts/compare/repeat.py"


rule compare_shuffle:
    input:
        **COMPARE_SAMPLE,
        receipts=COMPARED.receipts(),
        described=COMPARE_DESCRIBED,
        moments=lambda _: DDE_MOMENTS,
    output:
        f"{COMPARE}/work/shuffled.npz",
    log:
        f"{RESULTS}/logs/compare/shuffle.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/shuffle.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(90),
    params:
        **COMPARE_SEARCH,
        shuffles=config["compare"]["shuffles"],
        logistic=config["compare"]["logistic"],
        seed=config["seed"],
        code=code("compare/shuffle"),
    script:
        "../../scripts/compare/shuffle.py"


# The whole comparison again, through another sampling rate (Hz) or on shorter windows (s).
rule compare_vary:
    input:
        **COMPARE_SAMPLE,
        receipts=COMPARED.receipts(),
    output:
        f"{COMPARE}/work/varied/{{value}}{{unit}}.npz",
    log:
        f"{RESULTS}/logs/compare/vary/{{value}}{{unit}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/vary/{{value}}{{unit}}.tsv"
    wildcard_constraints:
        value=r"\d+",
        unit="Hz|s",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(90),
        # Its moments lie in the temporary folder: 1.2 GB with `dataset=full`.
        disk_mb=growing(2000),
    params:
        **COMPARE_SEARCH,
        logistic=config["compare"]["logistic"],
        code=code("compare/vary"),
    script:
        "../../scripts/compare/vary.py"


rule compare_models:
    input:
        **COMPARE_SAMPLE,
        receipts=COMPARED.receipts(),
        moments=lambda _: DDE_MOMENTS,
        choices=f"{RESULTS}/dde/choices.tsv",
    output:
        f"{COMPARE}/work/models.npz",
    log:
        f"{RESULTS}/logs/compare/models.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/models.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(30),
    params:
        **COMPARE_SEARCH,
        code=code("compare/models"),
    script:
        "../../scripts/compare/models.py"


rule compare_tables:
    input:
        plan=COMPARE_SAMPLE["plan"],
        table4=f"{RESULTS}/dde/table4.tsv",
        nested=rules.compare_nested.output[0],
        boosted=rules.compare_boost.output[0],
        ensemble=rules.compare_ensemble.output if COMPARE_ENSEMBLE_SIZE > 1 else [],
        repeats=expand(
            rules.compare_repeat.output, partition=range(2, config["compare"]["partitions"] + 1)
        ),
        shuffled=rules.compare_shuffle.output[0],
        models=rules.compare_models.output[0],
        rate=f"{COMPARE}/work/varied/{config['compare']['common_rate_hz']}Hz.npz",
        lengths=expand(rules.compare_vary.output, value=COMPARE_LENGTHS_S, unit="s"),
    output:
        **{name: f"{COMPARE}/{name}.tsv" for name in read_listing("compare")["tables"]},
    log:
        f"{RESULTS}/logs/compare/tables.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/tables.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(15),
    params:
        people=COMPARED.records,
        rate_hz=config["compare"]["common_rate_hz"],
        lengths_s=COMPARE_LENGTHS_S,
        draws=config["validation"]["bootstrap"],
        seed=config["seed"],
        code=code("compare/tables"),
    script:
        "../../scripts/compare/tables.py"
