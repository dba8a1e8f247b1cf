from cardiodyn.jobs.autoencoder import autoencoder_input


rule autoencoder_learn:
    input:
        film=lambda _: autoencoder_input(
            TISSUE_FILMS["bueno_orovio"], config["autoencoder"], TISSUE
        ),
        others=rules.tissue_learn.output.learned,
    output:
        estimation=f"{RESULTS}/autoencoder/estimation.tsv",
        horizons=f"{RESULTS}/autoencoder/horizons.tsv",
        learned=f"{RESULTS}/autoencoder/work/learned.npz",
    log:
        f"{RESULTS}/logs/autoencoder/learn.log",
    benchmark:
        f"{RESULTS}/benchmarks/autoencoder/learn.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=4000, minutes=1300),
    params:
        network=config["autoencoder"],
        learning=TISSUE["learning"],
        threshold=TISSUE["cores"]["threshold"],
        seed=config["seed"],
        code=code("tissue/autoencoder"),
    script:
        "../../scripts/tissue/autoencoder.py"


rule autoencoder_claims:
    input:
        chaos=rules.tissue_chaos.output.chaos,
        estimation=rules.autoencoder_learn.output.estimation,
        horizons=rules.autoencoder_learn.output.horizons,
    output:
        claims=f"{RESULTS}/autoencoder/claims.tsv",
        findings=f"{RESULTS}/autoencoder/findings.tsv",
    log:
        f"{RESULTS}/logs/autoencoder/claims.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        code=code("tissue/autoencoder_claims"),
    script:
        "../../scripts/tissue/autoencoder_claims.py"
