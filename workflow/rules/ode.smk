from cardiodyn.studies.ode.settings import check_settings

ODE = config["ode"]
ODE_COHORT = COHORTS.add("ode", ODE["cohort"], signals=True, beats=True)
check_settings(ODE, ODE_COHORT)


rule ode_fit:
    input:
        receipts=ODE_COHORT.receipts(),
    output:
        beats=f"{RESULTS}/ode/work/beats.npz",
        convergence=f"{RESULTS}/ode/convergence.tsv",
        stability=f"{RESULTS}/ode/stability.tsv",
        fits=f"{RESULTS}/ode/fits.tsv",
        controls=f"{RESULTS}/ode/work/control_stability.tsv",
    log:
        f"{RESULTS}/logs/ode/fit.log",
    benchmark:
        f"{RESULTS}/benchmarks/ode/fit.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=10),
    params:
        rows=ODE_COHORT.rows(),
        labels=ODE["labels"],
        reading=ODE["reading"],
        fitting=ODE["fitting"],
        traced_beats=ODE["traced_beats"],
        seed=config["seed"],
        code=code("ode/fit"),
    script:
        "../../scripts/ode/fit.py"


rule ode_examples:
    input:
        receipts=ODE_COHORT.receipts([ODE["examples"]["record"]]),
        measured=rules.ode_fit.output.beats,
    output:
        examples=f"{RESULTS}/ode/work/examples.npz",
        coefficients=f"{RESULTS}/ode/coefficients.tsv",
    log:
        f"{RESULTS}/logs/ode/examples.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        rows=ODE_COHORT.rows(ODE["examples"]["record"]),
        labels=ODE["labels"],
        reading=ODE["reading"],
        fitting=ODE["fitting"],
        examples=ODE["examples"],
        code=code("ode/examples"),
    script:
        "../../scripts/ode/examples.py"


rule ode_classify:
    input:
        rules.ode_fit.output.beats,
    output:
        counts=f"{RESULTS}/ode/work/counts.tsv",
        within_record=f"{RESULTS}/ode/table1.tsv",
        held_out=f"{RESULTS}/ode/table1_held_out.tsv",
        summary=f"{RESULTS}/ode/summary.tsv",
        controls=f"{RESULTS}/ode/work/control_counts.tsv",
    log:
        f"{RESULTS}/logs/ode/classify.log",
    benchmark:
        f"{RESULTS}/benchmarks/ode/classify.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=20),
    params:
        classifiers=ODE["classifiers"],
        seed=config["seed"],
        code=code("ode/classify"),
    script:
        "../../scripts/ode/classify.py"


rule ode_sensitivity:
    input:
        receipts=ODE_COHORT.receipts(),
        beats=rules.ode_fit.output.beats,
        counts=rules.ode_classify.output.counts,
    output:
        f"{RESULTS}/ode/sensitivity.tsv",
    log:
        f"{RESULTS}/logs/ode/sensitivity.log",
    benchmark:
        f"{RESULTS}/benchmarks/ode/sensitivity.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        rows=ODE_COHORT.rows(),
        labels=ODE["labels"],
        reading=ODE["reading"],
        fitting=ODE["fitting"],
        classifiers=ODE["classifiers"],
        alternatives=ODE["alternatives"],
        seed=config["seed"],
        code=code("ode/sensitivity"),
    script:
        "../../scripts/ode/sensitivity.py"


rule ode_claims:
    input:
        tables=[
            rules.ode_classify.output.counts,
            rules.ode_classify.output.controls,
            rules.ode_fit.output.stability,
            rules.ode_fit.output.controls,
            rules.ode_fit.output.fits,
        ],
        examples=rules.ode_examples.output.examples,
        sensitivity=f"{RESULTS}/ode/sensitivity.tsv",
    output:
        claims=f"{RESULTS}/ode/claims.tsv",
        findings=f"{RESULTS}/ode/findings.tsv",
    log:
        f"{RESULTS}/logs/ode/claims.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        reading=ODE["reading"],
        fitting=ODE["fitting"],
        examples=ODE["examples"],
        seed=config["seed"],
        code=code("ode/claims"),
    script:
        "../../scripts/ode/claims.py"
