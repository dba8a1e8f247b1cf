# The best pipeline of a user's cohort, for `cardiodyn classify --model`.
rule compare_keep_model:
    input:
        **COMPARE_SAMPLE,
        described=COMPARE_DESCRIBED,
        choices=f"{RESULTS}/dde/choices.tsv",
    output:
        f"{COMPARE}/model.json",
    log:
        f"{RESULTS}/logs/compare/keep_model.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/keep_model.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(60),
    params:
        people=COMPARED.records,
        logistic=config["compare"]["logistic"],
        boosting=config["boosting"],
        draws=config["validation"]["bootstrap"],
        fs_hz=config["windows"]["fs_hz"],
        max_delay=config["dde"]["max_delay"],
        seed=config["seed"],
        code=code("compare/keep_model"),
    script:
        "../../scripts/compare/keep_model.py"
