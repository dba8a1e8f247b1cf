from cardiodyn.jobs.listings import read_listing
from cardiodyn.studies.tissue.checks import check_settings
from cardiodyn.studies.tissue.runs import RUNS

TISSUE = config["tissue"]
TISSUE_FILMS = {run: f"{RESULTS}/tissue/work/runs/{run}.npz" for run in RUNS}
check_settings(TISSUE)


rule tissue_simulate:
    output:
        f"{RESULTS}/tissue/work/runs/{{run}}.npz",
    log:
        f"{RESULTS}/logs/tissue/simulate_{{run}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/tissue/simulate_{{run}}.tsv"
    wildcard_constraints:
        run="|".join(RUNS),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        # The largest film of `full` takes 960 MB.
        disk_mb=1200,
        runtime=growing(60),
    params:
        run=lambda w: TISSUE["runs"][w.run],
        cores=TISSUE["cores"],
        seed=config["seed"],
        code=code("tissue/simulate"),
    script:
        "../../scripts/tissue/simulate.py"


rule tissue_chaos:
    input:
        **TISSUE_FILMS,
    output:
        chaos=f"{RESULTS}/tissue/chaos.tsv",
        velocity=f"{RESULTS}/tissue/velocity.tsv",
        traces=f"{RESULTS}/tissue/work/chaos.npz",
    log:
        f"{RESULTS}/logs/tissue/chaos.log",
    benchmark:
        f"{RESULTS}/benchmarks/tissue/chaos.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    params:
        runs=TISSUE["runs"],
        threshold=TISSUE["cores"]["threshold"],
        code=code("tissue/chaos"),
    script:
        "../../scripts/tissue/chaos.py"


rule tissue_electrodes:
    input:
        TISSUE_FILMS["block"],
    output:
        table=f"{RESULTS}/tissue/electrodes.tsv",
        traces=f"{RESULTS}/tissue/work/electrodes.npz",
    log:
        f"{RESULTS}/logs/tissue/electrodes.log",
    benchmark:
        f"{RESULTS}/benchmarks/tissue/electrodes.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2000),
        runtime=growing(10),
    params:
        block=TISSUE["runs"]["block"],
        ecg=TISSUE["ecg"],
        window_ms=TISSUE["window_ms"],
        code=code("tissue/electrodes"),
    script:
        "../../scripts/tissue/electrodes.py"


rule tissue_cameras:
    input:
        sheet=TISSUE_FILMS["sheet"],
        block=TISSUE_FILMS["block"],
    output:
        entropies=f"{RESULTS}/tissue/entropies.tsv",
        noise=f"{RESULTS}/tissue/noise.tsv",
        series=f"{RESULTS}/tissue/work/series.tsv",
    log:
        f"{RESULTS}/logs/tissue/cameras.log",
    benchmark:
        f"{RESULTS}/benchmarks/tissue/cameras.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(2500),
        runtime=growing(20),
    params:
        cameras=TISSUE["cameras"],
        cores=TISSUE["cores"],
        window_ms=TISSUE["window_ms"],
        seed=config["seed"],
        code=code("tissue/cameras"),
    script:
        "../../scripts/tissue/cameras.py"


rule tissue_learn:
    input:
        TISSUE_FILMS["bueno_orovio"],
    output:
        estimation=f"{RESULTS}/tissue/estimation.tsv",
        horizons=f"{RESULTS}/tissue/horizons.tsv",
        learned=f"{RESULTS}/tissue/work/learned.npz",
    log:
        f"{RESULTS}/logs/tissue/learn.log",
    benchmark:
        f"{RESULTS}/benchmarks/tissue/learn.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(3500),
        runtime=growing(180),
    params:
        learning=TISSUE["learning"],
        threshold=TISSUE["cores"]["threshold"],
        seed=config["seed"],
        code=code("tissue/learn"),
    script:
        "../../scripts/tissue/learn.py"


rule tissue_animation:
    input:
        rules.tissue_learn.output.learned,
    output:
        f"{RESULTS}/tissue/forecast.gif",
    log:
        f"{RESULTS}/logs/tissue/animation.log",
    conda:
        ENVIRONMENT
    params:
        caption=read_listing("tissue")["animations"]["forecast"]["caption"],
        code=code("tissue/animation"),
    script:
        "../../scripts/tissue/animation.py"


rule tissue_claims:
    input:
        chaos=rules.tissue_chaos.output.chaos,
        electrodes=rules.tissue_electrodes.output.table,
        entropies=rules.tissue_cameras.output.entropies,
        noise=rules.tissue_cameras.output.noise,
        series=rules.tissue_cameras.output.series,
        estimation=rules.tissue_learn.output.estimation,
        horizons=rules.tissue_learn.output.horizons,
    output:
        f"{RESULTS}/tissue/claims.tsv",
    log:
        f"{RESULTS}/logs/tissue/claims.log",
    conda:
        ENVIRONMENT
    params:
        code=code("tissue/claims"),
    script:
        "../../scripts/tissue/claims.py"
