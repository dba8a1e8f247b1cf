import re

from cardiodyn.jobs.design import model_files

COMPARE_MODELS = model_files(config)


# The best pipeline in each main task of a user's cohort, for `cardiodyn classify --model`.
rule compare_keep_model:
    input:
        **compare_cohort(1),
    output:
        f"{COMPARE}/{{model}}.json",
    log:
        f"{RESULTS}/logs/compare/keep_model/{{model}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/compare/keep_model/{{model}}.tsv"
    wildcard_constraints:
        model="|".join(map(re.escape, COMPARE_MODELS)),
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=60),
    params:
        **COMPARE_SPLITS,
        task=lambda w: COMPARE_MODELS.index(w.model),
        logistic=config["compare"]["logistic"],
        boosting=config["boosting"],
        draws=config["validation"]["bootstrap"],
        fs_hz=config["windows"]["fs_hz"],
        max_delay=config["dde"]["max_delay"],
        use_size=config["compare"]["use_size"],
        code=code("compare/final_model"),
    script:
        "../../scripts/compare/final_model.py"
