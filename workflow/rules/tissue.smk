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
    resources:
        **needs(mem_mb=2500, minutes=60),
        # The largest film of `full` takes 1.4 GB.
        disk_mb=1600,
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
    resources:
        **needs(mem_mb=2500, minutes=10),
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
        electrodes=f"{RESULTS}/tissue/electrodes.tsv",
        electrodes_controls=f"{RESULTS}/tissue/work/electrodes_controls.tsv",
        laminar=f"{RESULTS}/tissue/work/laminar.tsv",
        laminar_controls=f"{RESULTS}/tissue/work/laminar_controls.tsv",
        traces=f"{RESULTS}/tissue/work/electrodes.npz",
    log:
        f"{RESULTS}/logs/tissue/electrodes.log",
    benchmark:
        f"{RESULTS}/benchmarks/tissue/electrodes.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=10),
    params:
        block=TISSUE["runs"]["block"],
        ecg=TISSUE["ecg"],
        window_ms=TISSUE["window_ms"],
        seed=config["seed"],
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
        entropies_controls=f"{RESULTS}/tissue/work/entropies_controls.tsv",
        noise_controls=f"{RESULTS}/tissue/work/noise_controls.tsv",
        order=f"{RESULTS}/tissue/work/order.tsv",
        order_controls=f"{RESULTS}/tissue/work/order_controls.tsv",
    log:
        f"{RESULTS}/logs/tissue/cameras.log",
    benchmark:
        f"{RESULTS}/benchmarks/tissue/cameras.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=4000, minutes=30),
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
    resources:
        **needs(mem_mb=6000, minutes=240),
    params:
        learning=TISSUE["learning"],
        run=TISSUE["runs"]["bueno_orovio"],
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
    resources:
        **needs(),
    params:
        caption=read_listing("tissue")["animations"]["forecast"]["caption"],
        code=code("tissue/animation"),
    script:
        "../../scripts/tissue/animation.py"


rule tissue_claims:
    input:
        chaos=rules.tissue_chaos.output.chaos,
        electrodes=rules.tissue_electrodes.output.electrodes,
        electrodes_controls=rules.tissue_electrodes.output.electrodes_controls,
        laminar=rules.tissue_electrodes.output.laminar,
        laminar_controls=rules.tissue_electrodes.output.laminar_controls,
        entropies=rules.tissue_cameras.output.entropies,
        entropies_controls=rules.tissue_cameras.output.entropies_controls,
        noise=rules.tissue_cameras.output.noise,
        noise_controls=rules.tissue_cameras.output.noise_controls,
        order=rules.tissue_cameras.output.order,
        order_controls=rules.tissue_cameras.output.order_controls,
        estimation=rules.tissue_learn.output.estimation,
    output:
        claims=f"{RESULTS}/tissue/claims.tsv",
        findings=f"{RESULTS}/tissue/findings.tsv",
    log:
        f"{RESULTS}/logs/tissue/claims.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        code=code("tissue/claims"),
    script:
        "../../scripts/tissue/claims.py"
