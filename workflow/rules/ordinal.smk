from cardiodyn.studies.ordinal.design import check_pairs, check_rr_cohorts

ORDINAL = config["ordinal"]
RR_COHORTS = [
    COHORTS.add("ordinal", name, signals=False, beats=True)
    for name in [ORDINAL["cohort"], *ORDINAL["transfer_cohorts"]]
]
check_rr_cohorts(RR_COHORTS)
ONSETS = COHORTS.add("ordinal", ORDINAL["ecg"]["cohort"], signals=True, beats=True)
VF_ONSETS = COHORTS.add("ordinal", ORDINAL["vf"]["cohort"], signals=True, beats=True)
check_pairs(ORDINAL["pairs"], ORDINAL["rr"]["lags"], ORDINAL["rr"]["lengths"])


rule ordinal_features:
    input:
        [receipt for cohort in RR_COHORTS for receipt in cohort.receipts()],
    output:
        features=f"{RESULTS}/ordinal/work/features.npz",
        people=f"{RESULTS}/ordinal/work/people.tsv",
        series=f"{RESULTS}/ordinal/series.tsv",
    log:
        f"{RESULTS}/logs/ordinal/features.log",
    benchmark:
        f"{RESULTS}/benchmarks/ordinal/features.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=15),
    params:
        rows=[(cohort.path.stem, row) for cohort in RR_COHORTS for row in cohort.rows()],
        rr=ORDINAL["rr"],
        seed=config["seed"],
        code=code("ordinal/features"),
    script:
        "../../scripts/ordinal/features.py"


rule ordinal_classify:
    input:
        rules.ordinal_features.output.features,
    output:
        tests=f"{RESULTS}/ordinal/work/tests.tsv",
        ranking=f"{RESULTS}/ordinal/ranking.tsv",
        lecture=f"{RESULTS}/ordinal/lecture_tables.tsv",
        scores=f"{RESULTS}/ordinal/scores.tsv",
        margins=f"{RESULTS}/ordinal/margins.tsv",
        controls=f"{RESULTS}/ordinal/controls.tsv",
    log:
        f"{RESULTS}/logs/ordinal/classify.log",
    benchmark:
        f"{RESULTS}/benchmarks/ordinal/classify.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=15),
    params:
        pairs=ORDINAL["pairs"],
        svm_penalty=ORDINAL["svm_penalty"],
        shuffles=ORDINAL["shuffles"],
        seed=config["seed"],
        code=code("ordinal/classify"),
    script:
        "../../scripts/ordinal/classify.py"


rule ordinal_onsets:
    input:
        ONSETS.receipts(),
        VF_ONSETS.receipts(),
    output:
        table=f"{RESULTS}/ordinal/onsets.tsv",
        trace=f"{RESULTS}/ordinal/work/onset.npz",
        vf_table=f"{RESULTS}/ordinal/vf_onsets.tsv",
        fluctuation=f"{RESULTS}/ordinal/fluctuation.tsv",
        vf_traces=f"{RESULTS}/ordinal/work/vf_onsets.npz",
    log:
        f"{RESULTS}/logs/ordinal/onsets.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        rows=ONSETS.rows(),
        ecg={name: value for name, value in ORDINAL["ecg"].items() if name != "cohort"},
        vf_rows=VF_ONSETS.rows(),
        vf_around_s=ORDINAL["vf"]["around_s"],
        seed=config["seed"],
        code=code("ordinal/onsets"),
    script:
        "../../scripts/ordinal/onsets.py"


rule ordinal_roessler:
    output:
        synchronisation=f"{RESULTS}/ordinal/synchronisation.tsv",
        direction=f"{RESULTS}/ordinal/direction.tsv",
        portraits=f"{RESULTS}/ordinal/work/portraits.npz",
    log:
        f"{RESULTS}/logs/ordinal/roessler.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        roessler=ORDINAL["roessler"],
        seed=config["seed"],
        code=code("ordinal/roessler"),
    script:
        "../../scripts/ordinal/roessler.py"


rule ordinal_claims:
    input:
        series=rules.ordinal_features.output.series,
        controls=rules.ordinal_classify.output.controls,
        fluctuation=rules.ordinal_onsets.output.fluctuation,
        synchronisation=rules.ordinal_roessler.output.synchronisation,
        direction=rules.ordinal_roessler.output.direction,
    output:
        claims=f"{RESULTS}/ordinal/claims.tsv",
        findings=f"{RESULTS}/ordinal/findings.tsv",
    log:
        f"{RESULTS}/logs/ordinal/claims.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        code=code("ordinal/claims"),
    script:
        "../../scripts/ordinal/claims.py"
