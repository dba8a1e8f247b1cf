from cardiodyn.jobs.batches import slice_batches
from cardiodyn.jobs.layout import PACKAGE
from cardiodyn.pipelines.names import BOOSTING, LOGISTIC
from cardiodyn.records.windows import WHOLE
from cardiodyn.studies.rhythm import design as rhythm_design

RHYTHM = f"{RESULTS}/rhythm"
RHYTHM_SHARDS = config["rhythm"]["shards"]
CHALLENGE = f"{RESULTS}/data/challenge-2017.json"
TRANSFER = COHORTS.add("rhythm", config["rhythm"]["transfer_cohort"], signals=True, beats=True)
TRANSFER_SLICES = slice_batches(TRANSFER.batches, RHYTHM_SHARDS)
COHORTS.add_receipt("rhythm", CHALLENGE)
RHYTHM_SPLITS = split_by(config["rhythm"]["validation"])
RHYTHM_CLASSIFIERS = {
    LOGISTIC: config["rhythm"]["logistic"],
    BOOSTING: {"settings": config["boosting"], "seed": config["seed"]},
}
# The rate is that of the DDE's delays and of every family. The Challenge has only one lead.
RHYTHM_WINDOWS = {"fs_hz": 250, "length_s": WHOLE, "train_every_s": 1, "leads": 1}
TRANSFER_WINDOWS = RHYTHM_WINDOWS | {"length_s": config["rhythm"]["window_s"]}


include: "rhythm_data.smk"


rule rhythm_people:
    input:
        challenge=CHALLENGE,
    output:
        f"{RHYTHM}/work/people.npz",
    log:
        f"{RESULTS}/logs/rhythm/people.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        code=code("rhythm/people"),
    script:
        "../../scripts/rhythm/people.py"


rule rhythm_describe:
    input:
        challenge=CHALLENGE,
    output:
        f"{RHYTHM}/work/described/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/rhythm/describe/{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/describe/{{shard}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=30),
    params:
        share=lambda w: (int(w.shard), RHYTHM_SHARDS),
        windows=RHYTHM_WINDOWS,
        families=rhythm_design.FAMILIES,
        use_size=False,
        code=code("cohort/describe"),
    script:
        "../../scripts/cohort/describe.py"


rule rhythm_describe_others:
    input:
        receipts=lambda w: TRANSFER.receipts(TRANSFER_SLICES[w.batch]),
    output:
        f"{RHYTHM}/work/others_described/{{batch}}.npz",
    log:
        f"{RESULTS}/logs/rhythm/describe_others/{{batch}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/describe_others/{{batch}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=30),
    params:
        spans=lambda w: TRANSFER.spans(TRANSFER_SLICES[w.batch]),
        records=lambda w: {key: TRANSFER.records[key] for key in TRANSFER_SLICES[w.batch]},
        windows=TRANSFER_WINDOWS,
        code=code("rhythm/describe_others"),
    script:
        "../../scripts/rhythm/describe_others.py"


rule rhythm_moments:
    input:
        challenge=CHALLENGE,
    output:
        f"{RHYTHM}/work/moments.npz",
    log:
        f"{RESULTS}/logs/rhythm/moments.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/moments.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=15),
    params:
        max_delay=config["dde"]["max_delay"],
        windows=RHYTHM_WINDOWS,
        code=code("cohort/moments"),
    script:
        "../../scripts/cohort/moments.py"


rule rhythm_search:
    input:
        moments=rules.rhythm_moments.output,
        people=rules.rhythm_people.output[0],
    output:
        f"{RHYTHM}/work/search/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/rhythm/search/{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/search/{{shard}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **RHYTHM_SPLITS,
        models=config["dde"]["models"],
        shards=RHYTHM_SHARDS,
        code=code("rhythm/search"),
    script:
        "../../scripts/rhythm/search.py"


# Fit the folds' winners to every recording, with the masks that were found as it was described.
rule rhythm_fit:
    input:
        challenge=CHALLENGE,
        shards=expand(rules.rhythm_search.output, shard=range(RHYTHM_SHARDS)),
        checked=expand(rules.rhythm_describe.output, shard=range(RHYTHM_SHARDS)),
    output:
        selections=f"{RHYTHM}/selections.tsv",
        winners=f"{RHYTHM}/work/winners.npz",
        fitted=f"{RHYTHM}/work/fitted.npz",
    log:
        f"{RESULTS}/logs/rhythm/fit.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/fit.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=15),
    params:
        windows=RHYTHM_WINDOWS,
        dde=DDE_SEARCH,
        code=code("rhythm/fit"),
    script:
        "../../scripts/rhythm/fit.py"


# The same search at a tenth of the rate, where its delays reach ten times as far.
use rule rhythm_moments as rhythm_slow_moments with:
    output:
        f"{RHYTHM}/work/slow/moments.npz",
    log:
        f"{RESULTS}/logs/rhythm/slow_moments.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/slow_moments.tsv"
    params:
        windows=RHYTHM_WINDOWS | {"fs_hz": rhythm_design.SLOW_HZ},


use rule rhythm_search as rhythm_slow_search with:
    input:
        moments=rules.rhythm_slow_moments.output,
        people=rules.rhythm_people.output[0],
    output:
        f"{RHYTHM}/work/slow/search/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/rhythm/slow_search/{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/slow_search/{{shard}}.tsv"


use rule rhythm_fit as rhythm_slow_fit with:
    input:
        challenge=CHALLENGE,
        shards=expand(rules.rhythm_slow_search.output, shard=range(RHYTHM_SHARDS)),
        checked=rules.rhythm_fit.input.checked,
    output:
        selections=f"{RHYTHM}/slow_selections.tsv",
        winners=f"{RHYTHM}/work/slow/winners.npz",
        fitted=f"{RHYTHM}/work/slow/fitted.npz",
    log:
        f"{RESULTS}/logs/rhythm/slow_fit.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/slow_fit.tsv"
    params:
        windows=RHYTHM_WINDOWS | {"fs_hz": rhythm_design.SLOW_HZ},


RHYTHM_FITS = dict.fromkeys(rhythm_design.GROUPS, rules.rhythm_fit.output)
RHYTHM_FITS["slow"] = rules.rhythm_slow_fit.output
RHYTHM_COHORT = {
    "people": rules.rhythm_people.output[0],
    "fitted": [rules.rhythm_fit.output.fitted],
}
RHYTHM_FEATURES = {
    "described": rules.rhythm_fit.input.checked,
    "winners": rules.rhythm_fit.output.winners,
}


rule rhythm_validate:
    input:
        people=rules.rhythm_people.output[0],
        described=rules.rhythm_fit.input.checked,
        fitted=lambda w: [RHYTHM_FITS[w.group].fitted],
        winners=lambda w: RHYTHM_FITS[w.group].winners,
    output:
        f"{RHYTHM}/work/predictions/{{task}}-{{classifier}}-{{group}}.npz",
    log:
        f"{RESULTS}/logs/rhythm/validate/{{task}}-{{classifier}}-{{group}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/validate/{{task}}-{{classifier}}-{{group}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=45),
    params:
        **RHYTHM_SPLITS,
        classifier=lambda w: {w.classifier: RHYTHM_CLASSIFIERS[w.classifier]},
        code=code("rhythm/validate"),
    script:
        "../../scripts/rhythm/validate.py"


# Its members weigh the classes equally. The paper's least squares would hardly name a rare class.
rule rhythm_ensemble:
    input:
        **RHYTHM_COHORT,
        challenge=CHALLENGE,
        shards=rules.rhythm_fit.input.shards,
    output:
        f"{RHYTHM}/work/ensemble.npz",
    log:
        f"{RESULTS}/logs/rhythm/ensemble.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/ensemble.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **RHYTHM_SPLITS,
        windows=RHYTHM_WINDOWS,
        dde=DDE_SEARCH,
        ensemble_size=config["dde"]["ensemble_size"],
        classifier={LOGISTIC: RHYTHM_CLASSIFIERS[LOGISTIC]},
        n_tasks=len(rhythm_design.TASKS),
        code=code("cohort/ensemble"),
    script:
        "../../scripts/cohort/ensemble.py"


rule rhythm_check:
    input:
        **RHYTHM_COHORT,
        **RHYTHM_FEATURES,
    output:
        checks=f"{RHYTHM}/work/checks.npz",
        curves=f"{RHYTHM}/work/curves.npz",
    log:
        f"{RESULTS}/logs/rhythm/check.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/check.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **RHYTHM_SPLITS,
        boosting=config["boosting"],
        shares=config["rhythm"]["training_shares"],
        code=code("rhythm/check"),
    script:
        "../../scripts/rhythm/check.py"


rule rhythm_transfer:
    input:
        **RHYTHM_COHORT,
        **RHYTHM_FEATURES,
        others=expand(rules.rhythm_describe_others.output, batch=TRANSFER_SLICES),
        receipts=TRANSFER.receipts(),
    output:
        transfer=f"{RHYTHM}/transfer.tsv",
        calls=f"{RHYTHM}/transfer_calls.tsv",
        within=f"{RHYTHM}/within_person.tsv",
    log:
        f"{RESULTS}/logs/rhythm/transfer.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/transfer.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **RHYTHM_SPLITS,
        spans=TRANSFER.spans(),
        windows=TRANSFER_WINDOWS,
        max_delay=config["dde"]["max_delay"],
        classifiers=RHYTHM_CLASSIFIERS,
        draws=config["rhythm"]["validation"]["bootstrap"],
        code=code("rhythm/transfer"),
    script:
        "../../scripts/rhythm/transfer.py"


rule rhythm_three_class:
    input:
        challenge=CHALLENGE,
        model=PACKAGE / "models/shipped/1-lead-30s.json",
    output:
        scores=f"{RHYTHM}/three_class.tsv",
        calls=f"{RHYTHM}/three_class_calls.tsv",
    log:
        f"{RESULTS}/logs/rhythm/three_class.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        draws=config["rhythm"]["validation"]["bootstrap"],
        seed=config["seed"],
        code=code("rhythm/three_class"),
    script:
        "../../scripts/rhythm/three_class.py"


rule rhythm_tables:
    input:
        **RHYTHM_COHORT,
        checks=rules.rhythm_check.output.checks,
        curves=rules.rhythm_check.output.curves,
        ensemble=rules.rhythm_ensemble.output if config["dde"]["ensemble_size"] > 1 else [],
        predictions=expand(
            rules.rhythm_validate.output,
            task=list(rhythm_design.TASKS),
            classifier=rhythm_design.CLASSIFIERS,
            group=list(rhythm_design.GROUPS),
        ),
    output:
        scores=f"{RHYTHM}/scores.tsv",
        differences=f"{RHYTHM}/differences.tsv",
        primary=f"{RHYTHM}/primary.tsv",
        predictions=f"{RHYTHM}/predictions.tsv",
        confusion=f"{RHYTHM}/confusion.tsv",
        learning_curve=f"{RHYTHM}/learning_curve.tsv",
        ensemble=f"{RHYTHM}/ensemble.tsv",
        members=f"{RHYTHM}/ensemble_members.tsv",
        af_outputs=f"{RHYTHM}/work/af_outputs.npz",
    log:
        f"{RESULTS}/logs/rhythm/tables.log",
    benchmark:
        f"{RESULTS}/benchmarks/rhythm/tables.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=15),
    params:
        **RHYTHM_SPLITS,
        draws=config["rhythm"]["validation"]["bootstrap"],
        code=code("rhythm/tables"),
    script:
        "../../scripts/rhythm/tables.py"


rule rhythm_examples:
    input:
        challenge=CHALLENGE,
        predictions=rules.rhythm_tables.output.predictions,
    output:
        f"{RHYTHM}/work/examples.npz",
    log:
        f"{RESULTS}/logs/rhythm/examples.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        code=code("rhythm/examples"),
    script:
        "../../scripts/rhythm/examples.py"


rule rhythm_claims:
    input:
        scores=f"{RHYTHM}/scores.tsv",
        differences=f"{RHYTHM}/differences.tsv",
        primary=f"{RHYTHM}/primary.tsv",
        ensemble=f"{RHYTHM}/ensemble.tsv",
        transfer=f"{RHYTHM}/transfer.tsv",
        three_class=f"{RHYTHM}/three_class.tsv",
        within_person=f"{RHYTHM}/within_person.tsv",
    output:
        claims=f"{RHYTHM}/claims.tsv",
        findings=f"{RHYTHM}/findings.tsv",
    log:
        f"{RESULTS}/logs/rhythm/claims.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        code=code("rhythm/claims"),
    script:
        "../../scripts/rhythm/claims.py"
