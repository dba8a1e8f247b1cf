from cardiodyn.evaluation.plan import MIN_PEOPLE

PEOPLE = COHORTS.add("dde", config["cohort"], signals=True, beats=False, ends=True)
PEOPLE.require_one_class_per_person()
PEOPLE.require_people(MIN_PEOPLE, "to test on one and select on two")

DDE = f"{RESULTS}/dde"
DDE_MOMENTS = expand("{dde}/work/moments/{key}.npz", dde=DDE, key=PEOPLE.keys)
DDE_SHARDS = config["dde"]["shards"]
DDE_RECORD_SHARDS = min(DDE_SHARDS, len(PEOPLE.keys))


wildcard_constraints:
    shard=r"\d+",


rule dde_moments:
    input:
        signals=lambda w: PEOPLE.signals(w.key),
        ends=lambda w: PEOPLE.ends(w.key),
    output:
        f"{DDE}/work/moments/{{key}}.npz",
    log:
        f"{RESULTS}/logs/dde/moments/{{key}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/moments/{{key}}.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(10),
    params:
        spans=lambda w: PEOPLE.spans(w.key),
        windows=config["windows"],
        max_delay=config["dde"]["max_delay"],
        code=code("dde/moments"),
    script:
        "../../scripts/dde/moments.py"


rule dde_plan:
    input:
        DDE_MOMENTS,
    output:
        f"{DDE}/work/plan.npz",
    log:
        f"{RESULTS}/logs/dde/plan.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        records=PEOPLE.records(),
        validation={k: v for k, v in config["validation"].items() if k != "bootstrap"},
        seed=config["seed"],
        code=code("dde/plan"),
    script:
        "../../scripts/dde/plan.py"


rule dde_search:
    input:
        moments=DDE_MOMENTS,
        plan=rules.dde_plan.output[0],
    output:
        f"{DDE}/work/search/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/dde/search/{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/search/{{shard}}.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(30),
    params:
        records=PEOPLE.records(),
        models=config["dde"]["models"],
        shards=DDE_SHARDS,
        code=code("dde/search"),
    script:
        "../../scripts/dde/search.py"


rule dde_choose:
    input:
        shards=expand(rules.dde_search.output, shard=range(DDE_SHARDS)),
        plan=rules.dde_plan.output[0],
    output:
        choices=f"{DDE}/choices.tsv",
        ranking=f"{DDE}/model_ranking.tsv",
        scores=f"{DDE}/work/scores.npz",
    log:
        f"{RESULTS}/logs/dde/choose.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/choose.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(10),
    params:
        models=config["dde"]["models"],
        max_delay=config["dde"]["max_delay"],
        criterion=config["dde"]["criterion"],
        fs_hz=config["windows"]["fs_hz"],
        code=code("dde/choose"),
    script:
        "../../scripts/dde/choose.py"


rule dde_features:
    input:
        choices=rules.dde_choose.output.choices,
        signals=PEOPLE.signals(),
        ends=PEOPLE.ends(),
    output:
        f"{DDE}/work/features/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/dde/features/{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/features/{{shard}}.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1000),
        runtime=growing(30),
    params:
        records=lambda w: PEOPLE.shard(w.shard, DDE_RECORD_SHARDS),
        windows=config["windows"],
        max_delay=config["dde"]["max_delay"],
        code=code("dde/features"),
    script:
        "../../scripts/dde/features.py"


rule dde_table4:
    input:
        features=expand(rules.dde_features.output, shard=range(DDE_RECORD_SHARDS)),
        choices=rules.dde_choose.output.choices,
        plan=rules.dde_plan.output[0],
    output:
        table4=f"{DDE}/table4.tsv",
        confusion=f"{DDE}/confusion.tsv",
        gain=f"{DDE}/nonlinear_gain.tsv",
        windows=f"{DDE}/windows.tsv",
        model=f"{DDE}/model.json",
        decisions=f"{DDE}/work/decisions.tsv",
    log:
        f"{RESULTS}/logs/dde/table4.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/table4.tsv"
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=growing(1500),
        runtime=growing(15),
    params:
        records=PEOPLE.records(),
        windows=config["windows"],
        max_delay=config["dde"]["max_delay"],
        draws=config["validation"]["bootstrap"],
        seed=config["seed"],
        code=code("dde/table4"),
    script:
        "../../scripts/dde/table4.py"


rule dde_harmonics:
    output:
        f"{DDE}/harmonics.tsv",
    log:
        f"{RESULTS}/logs/dde/harmonics.log",
    conda:
        ENVIRONMENT
    params:
        seed=config["seed"],
        code=code("dde/harmonics"),
    script:
        "../../scripts/dde/harmonics.py"


rule dde_claims:
    input:
        table4=rules.dde_table4.output.table4,
        choices=rules.dde_choose.output.choices,
        windows=rules.dde_table4.output.windows,
        gain=rules.dde_table4.output.gain,
        harmonics=rules.dde_harmonics.output[0],
    output:
        f"{DDE}/claims.tsv",
    log:
        f"{RESULTS}/logs/dde/claims.log",
    conda:
        ENVIRONMENT
    params:
        code=code("dde/claims"),
    script:
        "../../scripts/dde/claims.py"
