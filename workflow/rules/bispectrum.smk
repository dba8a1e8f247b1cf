from cardiodyn.studies.bispectrum import design as bispectrum_design
from cardiodyn.studies.bispectrum.settings import experiment_settings as bispectrum_experiment

BISPECTRUM = config["bispectrum"]
AF_MINUTES, NORMAL_MINUTES = (
    COHORTS.add("bispectrum", BISPECTRUM[name], signals=True, beats=False)
    for name in ("af_cohort", "normal_cohort")
)
bispectrum_design.check_durations(BISPECTRUM)
bispectrum_design.check_cohorts(AF_MINUTES, NORMAL_MINUTES)


rule bispectrum_features:
    input:
        af=AF_MINUTES.receipts(),
        normal=NORMAL_MINUTES.receipts(),
    output:
        recordings=f"{RESULTS}/bispectrum/recordings.tsv",
        features=f"{RESULTS}/bispectrum/work/features.npz",
        planted_peaks=f"{RESULTS}/bispectrum/work/planted_peaks.tsv",
        af=f"{RESULTS}/bispectrum/work/af_example.npz",
        normal=f"{RESULTS}/bispectrum/work/normal_example.npz",
    log:
        f"{RESULTS}/logs/bispectrum/features.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        af=AF_MINUTES.rows(),
        normal=NORMAL_MINUTES.rows(),
        fs_hz=BISPECTRUM["fs_hz"],
        recording_s=BISPECTRUM["recording_s"],
        episodes_s=BISPECTRUM["episodes_s"],
        segment_s=BISPECTRUM["readings"]["segment_s"],
        overlap=BISPECTRUM["overlap"],
        window=BISPECTRUM["window"],
        leads=BISPECTRUM["readings"]["leads"],
        code=code("bispectrum/features"),
    script:
        "../../scripts/bispectrum/features.py"


rule bispectrum_classify:
    input:
        rules.bispectrum_features.output.features,
    output:
        f"{RESULTS}/bispectrum/work/scores/{{task}}.tsv",
    log:
        f"{RESULTS}/logs/bispectrum/classify_{{task}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/bispectrum/classify_{{task}}.tsv"
    wildcard_constraints:
        task="|".join(bispectrum_design.TASKS),
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=30),
    params:
        experiment=bispectrum_experiment(BISPECTRUM),
        seed=config["seed"],
        code=code("bispectrum/classify"),
    script:
        "../../scripts/bispectrum/classify.py"


rule bispectrum_controls:
    input:
        rules.bispectrum_features.output.features,
    output:
        atrial=f"{RESULTS}/bispectrum/work/atrial.tsv",
        controls=f"{RESULTS}/bispectrum/work/controls.tsv",
    log:
        f"{RESULTS}/logs/bispectrum/controls.log",
    benchmark:
        f"{RESULTS}/benchmarks/bispectrum/controls.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=30),
    params:
        experiment=bispectrum_experiment(BISPECTRUM),
        shuffles=BISPECTRUM["shuffles"],
        seed=config["seed"],
        code=code("bispectrum/controls"),
    script:
        "../../scripts/bispectrum/controls.py"


rule bispectrum_tables:
    input:
        scores=expand(rules.bispectrum_classify.output, task=list(bispectrum_design.TASKS)),
        recordings=rules.bispectrum_features.output.recordings,
        planted_peaks=rules.bispectrum_features.output.planted_peaks,
        atrial=rules.bispectrum_controls.output.atrial,
        controls=rules.bispectrum_controls.output.controls,
    output:
        table1=f"{RESULTS}/bispectrum/table1.tsv",
        tuned=f"{RESULTS}/bispectrum/tuned.tsv",
        readings=f"{RESULTS}/bispectrum/readings.tsv",
        coupling=f"{RESULTS}/bispectrum/coupling.tsv",
        atrial=f"{RESULTS}/bispectrum/atrial.tsv",
        controls=f"{RESULTS}/bispectrum/controls.tsv",
        claims=f"{RESULTS}/bispectrum/claims.tsv",
        findings=f"{RESULTS}/bispectrum/findings.tsv",
    log:
        f"{RESULTS}/logs/bispectrum/tables.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        code=code("bispectrum/tables"),
    script:
        "../../scripts/bispectrum/tables.py"
