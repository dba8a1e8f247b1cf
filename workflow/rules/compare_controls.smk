# The controls that repeat the comparison. `compare.controls: false` asks for none of them.
from cardiodyn.jobs.design import keeps_a_fold_apart


rule compare_shuffle:
    input:
        **compare_cohort(1),
        moments=DDE_MOMENTS if COMPARES_DDE else [],
        receipts=COMPARED.receipts(),
    output:
        f"{COMPARE}/work/shuffled.npz",
    log:
        f"{RESULTS}/logs/compare/shuffle.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/shuffle.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=90),
    params:
        **COMPARE_SPLITS,
        **COMPARE_SIGNALS,
        classifiers=COMPARE_LINEAR,
        shuffles=config["compare"]["shuffles"],
        code=code("compare/shuffle"),
    script:
        "../../scripts/compare/shuffle.py"


# The whole comparison again, through another sampling rate (Hz) or on shorter windows (s).
rule compare_vary:
    input:
        **compare_cohort(1),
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
    resources:
        **needs(mem_mb=2000, minutes=90),
        # Its moments lie in the temporary folder: 1.2 GB with `dataset=full`.
        disk_mb=2000,
    params:
        **COMPARE_SPLITS,
        **COMPARE_SIGNALS,
        classifiers=COMPARE_LINEAR,
        searched=sorted(SEARCHED),
        use_size=config["compare"]["use_size"],
        code=code("compare/vary"),
    script:
        "../../scripts/compare/vary.py"


rule compare_models:
    input:
        **compare_cohort(1),
        shards=compare_shards(1),
        receipts=COMPARED.receipts(),
    output:
        f"{COMPARE}/work/models.npz",
    log:
        f"{RESULTS}/logs/compare/models.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/models.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=30),
    params:
        **COMPARE_SPLITS,
        **COMPARE_SIGNALS,
        code=code("compare/models"),
    script:
        "../../scripts/compare/models.py"


# For optimism.tsv alone: the DDE paper's way of scoring.
rule compare_papers_way:
    input:
        **compare_cohort(1),
    output:
        f"{COMPARE}/work/papers_way.tsv",
    log:
        f"{RESULTS}/logs/compare/papers_way.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/papers_way.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **COMPARE_SPLITS,
        fs_hz=config["windows"]["fs_hz"],
        code=code("compare/papers_way"),
    script:
        "../../scripts/compare/papers_way.py"


COMPARE_REPEATS = {
    "shuffled": [*rules.compare_shuffle.output],
    "models": [*rules.compare_models.output] if COMPARES_DDE else [],
    "papers_way": [] if keeps_a_fold_apart(config) else [*rules.compare_papers_way.output],
    "rate": expand(rules.compare_vary.output, value=config["compare"]["common_rate_hz"], unit="Hz"),
    "lengths": expand(rules.compare_vary.output, value=COMPARE_LENGTHS_S, unit="s"),
}
