# A run on a user's cohort fetches nothing, and so has no such figure.
if DATASET != OWN:
    DDE_ONSETS = [
        COHORTS.add("dde", name, signals=True, beats=True)
        for name in config["dde"]["onset_cohorts"]
    ]

    rule dde_onsets:
        input:
            [receipt for cohort in DDE_ONSETS for receipt in cohort.receipts()],
        output:
            f"{RESULTS}/dde/work/onsets.npz",
        log:
            f"{RESULTS}/logs/dde/onsets.log",
        conda:
            ENVIRONMENT
        resources:
            **needs(),
        params:
            rows=[row for cohort in DDE_ONSETS for row in cohort.rows()],
            code=code("dde/onsets"),
        script:
            "../../scripts/dde/onsets.py"
