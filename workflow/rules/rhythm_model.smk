# The models that `cardiodyn rhythm` ships. No study needs them: `make models` asks for their files.
RHYTHM_MODEL = f"{RESULTS}/rhythm_model"
# These test it, without the people who trained it or the beat finder. aftdb marks no rhythms, as
# all of it is AF.
RHYTHM_MODEL_TESTS = [
    COHORTS.add("rhythm_model", "rhythm-transfer", signals=True, beats=True),
    COHORTS.add("rhythm_model", "dangerous-rhythms", signals=True, beats=True),
    COHORTS.add("rhythm_model", "af-termination", signals=True, beats=False),
]
TRAINED_PEOPLE = {row["subject"] for row in BEAT_TRAINING.rows()}


rule rhythm_model_challenge:
    input:
        challenge=CHALLENGE,
    output:
        f"{RHYTHM_MODEL}/challenge.npz",
    log:
        f"{RESULTS}/logs/rhythm_model/challenge.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        seed=config["seed"],
        code=code("rhythm_model/challenge"),
    script:
        "../../scripts/rhythm_model/challenge.py"


rule rhythm_model_ectopy:
    input:
        receipts=BEAT_TRAINING.receipts(),
        finders=rules.beat_model_folds.output.finders,
    output:
        f"{RHYTHM_MODEL}/ectopy.npz",
    log:
        f"{RESULTS}/logs/rhythm_model/ectopy.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        rows=BEAT_TRAINING.rows(),
        code=code("rhythm_model/ectopy"),
    script:
        "../../scripts/rhythm_model/ectopy.py"


rule rhythm_model_others:
    input:
        receipts=COHORTS.receipts("rhythm_model"),
    output:
        f"{RHYTHM_MODEL}/others.npz",
    log:
        f"{RESULTS}/logs/rhythm_model/others.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        rows=[
            row
            for cohort in RHYTHM_MODEL_TESTS
            for row in cohort.rows()
            if row["subject"] not in TRAINED_PEOPLE
        ],
        code=code("rhythm_model/others"),
    script:
        "../../scripts/rhythm_model/others.py"


rule rhythm_model_train:
    input:
        people=rules.rhythm_people.output[0],
        measured=rules.rhythm_model_challenge.output[0],
        ectopy=rules.rhythm_model_ectopy.output[0],
        others=rules.rhythm_model_others.output[0],
    output:
        f"{RHYTHM_MODEL}/rhythm-{{kind,ecg|intervals}}.json",
    log:
        f"{RESULTS}/logs/rhythm_model/train-{{kind}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **RHYTHM_SPLITS,
        boosting=config["boosting"],
        draws=config["rhythm"]["validation"]["bootstrap"],
        code=code("rhythm_model/train"),
    script:
        "../../scripts/rhythm_model/train.py"
