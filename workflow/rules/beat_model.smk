# The beat finder's model and its scores. No study needs them: `make models` asks for their files.
BEAT_MODEL = f"{RESULTS}/beat_model"
BEAT_TRAINING = COHORTS.add("beat_model", "beats-training", signals=True, beats=True)
BEAT_TEST = COHORTS.add("beat_model", "beats-test", signals=True, beats=True)


rule beat_model_examples:
    input:
        BEAT_TRAINING.receipts(),
    output:
        f"{BEAT_MODEL}/examples.npz",
    log:
        f"{RESULTS}/logs/beat_model/examples.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        records=BEAT_TRAINING.records,
        seed=config["seed"],
        code=code("beat_model/examples"),
    script:
        "../../scripts/beat_model/examples.py"


rule beat_model_train:
    input:
        rules.beat_model_examples.output[0],
    output:
        f"{BEAT_MODEL}/finder.json",
    log:
        f"{RESULTS}/logs/beat_model/train.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=30),
    params:
        records=BEAT_TRAINING.records,
        seed=config["seed"],
        code=code("beat_model/train"),
    script:
        "../../scripts/beat_model/train.py"


rule beat_model_folds:
    input:
        receipts=BEAT_TRAINING.receipts(),
        examples=rules.beat_model_examples.output[0],
    output:
        scores=f"{BEAT_MODEL}/folds.tsv",
        finders=f"{BEAT_MODEL}/fold_finders.json",
    log:
        f"{RESULTS}/logs/beat_model/folds.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=30),
    params:
        records=BEAT_TRAINING.records,
        seed=config["seed"],
        code=code("beat_model/folds"),
    script:
        "../../scripts/beat_model/folds.py"


rule beat_model_scores:
    input:
        receipts=BEAT_TEST.receipts(),
        model=rules.beat_model_train.output[0],
        folds=rules.beat_model_folds.output.scores,
        peers=ROOT / "workflow/beat-peers.tsv",
    output:
        records=f"{BEAT_MODEL}/scores.tsv",
        summary=f"{BEAT_MODEL}/summary.tsv",
    log:
        f"{RESULTS}/logs/beat_model/scores.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        records=BEAT_TEST.records,
        code=code("beat_model/scores"),
    script:
        "../../scripts/beat_model/scores.py"
