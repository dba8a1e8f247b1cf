from cardiodyn.studies.wavelet.settings import check_settings, reading_settings, sampling_settings

WAVELET = config["wavelet"]
WAVELET_PEOPLE = COHORTS.add("wavelet", WAVELET["cohort"], signals=True, beats=False)
check_settings(WAVELET, WAVELET_PEOPLE)


rule wavelet_nonlinearity:
    input:
        WAVELET_PEOPLE.receipts(),
    output:
        table=f"{RESULTS}/wavelet/nonlinearity.tsv",
        surrogates=f"{RESULTS}/wavelet/work/surrogates.npz",
    log:
        f"{RESULTS}/logs/wavelet/nonlinearity.log",
    benchmark:
        f"{RESULTS}/benchmarks/wavelet/nonlinearity.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=15),
    params:
        rows=WAVELET_PEOPLE.rows(),
        sampling=sampling_settings(WAVELET),
        bins=WAVELET["bins"],
        surrogates=WAVELET["surrogates"],
        seed=config["seed"],
        code=code("wavelet/nonlinearity"),
    script:
        "../../scripts/wavelet/nonlinearity.py"


rule wavelet_embedding:
    input:
        WAVELET_PEOPLE.receipts(),
    output:
        table=f"{RESULTS}/wavelet/embedding.tsv",
        segments=f"{RESULTS}/wavelet/work/embedding.tsv",
        lorenz=f"{RESULTS}/wavelet/lorenz.tsv",
        examples=f"{RESULTS}/wavelet/work/attractors.npz",
    log:
        f"{RESULTS}/logs/wavelet/embedding.log",
    benchmark:
        f"{RESULTS}/benchmarks/wavelet/embedding.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=15),
    params:
        rows=WAVELET_PEOPLE.rows(),
        sampling=sampling_settings(WAVELET),
        bins=WAVELET["bins"],
        max_delay_samples=WAVELET["max_delay_samples"],
        false_neighbours=WAVELET["false_neighbours"],
        surrogates=WAVELET["surrogates"],
        seed=config["seed"],
        code=code("wavelet/embedding"),
    script:
        "../../scripts/wavelet/embedding.py"


rule wavelet_ellipsoids:
    input:
        WAVELET_PEOPLE.receipts(),
    output:
        table=f"{RESULTS}/wavelet/ellipsoids.tsv",
        segments=f"{RESULTS}/wavelet/work/ellipsoids.tsv",
        examples=f"{RESULTS}/wavelet/work/plots.npz",
    log:
        f"{RESULTS}/logs/wavelet/ellipsoids.log",
    benchmark:
        f"{RESULTS}/benchmarks/wavelet/ellipsoids.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=30),
    params:
        rows=WAVELET_PEOPLE.rows(),
        sampling=sampling_settings(WAVELET),
        readings=reading_settings(WAVELET),
        code=code("wavelet/ellipsoids"),
    script:
        "../../scripts/wavelet/ellipsoids.py"


rule wavelet_claims:
    input:
        nonlinearity=rules.wavelet_nonlinearity.output.table,
        embedding=rules.wavelet_embedding.output.segments,
        lorenz=rules.wavelet_embedding.output.lorenz,
        ellipsoids=rules.wavelet_ellipsoids.output.segments,
    output:
        separation=f"{RESULTS}/wavelet/separation.tsv",
        claims=f"{RESULTS}/wavelet/claims.tsv",
        findings=f"{RESULTS}/wavelet/findings.tsv",
    log:
        f"{RESULTS}/logs/wavelet/claims.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        level=WAVELET["surrogates"]["level"],
        shuffles=WAVELET["shuffles"],
        seed=config["seed"],
        code=code("wavelet/claims"),
    script:
        "../../scripts/wavelet/claims.py"
