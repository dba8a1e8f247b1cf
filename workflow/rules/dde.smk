from cardiodyn.jobs.batches import slice_batches

DDE_SPLITS = split_by(config["validation"])
DDE_SHARDS = config["dde"]["shards"]
DDE_READINGS = config["dde"]["alternatives"]
DDE_SLICES = slice_batches(PEOPLE.batches, DDE_SHARDS)
# The tables that each control of the claims gives.
DDE_CONTROL_TABLES = ("table4", "choices", "gain")
DDE_CONTROLS = ["planted", "shuffled"] if config["dde"]["shuffles"] else ["planted"]


include: "dde_onsets.smk"


rule dde_search:
    input:
        moments=DDE_MOMENTS,
        people=rules.dde_screen.output.people,
    output:
        f"{DDE}/work/search/{{shard}}.npz",
    log:
        f"{RESULTS}/logs/dde/search/{{shard}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/search/{{shard}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=30),
    params:
        **DDE_SPLITS,
        models=config["dde"]["models"],
        shards=DDE_SHARDS,
        code=code("dde/search"),
    script:
        "../../scripts/dde/search.py"


rule dde_choose:
    input:
        shards=expand(rules.dde_search.output, shard=range(DDE_SHARDS)),
        people=rules.dde_screen.output.people,
    output:
        choices=f"{DDE}/choices.tsv",
        ranking=f"{DDE}/model_ranking.tsv",
        scores=f"{DDE}/work/scores.npz",
        landscape=f"{DDE}/work/landscape.npz",
    log:
        f"{RESULTS}/logs/dde/choose.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/choose.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=10),
    params:
        **DDE_SPLITS,
        criterion=config["dde"]["criterion"],
        fs_hz=config["windows"]["fs_hz"],
        code=code("dde/choose"),
    script:
        "../../scripts/dde/choose.py"


rule dde_features:
    input:
        choices=rules.dde_choose.output.choices,
        receipts=lambda w: PEOPLE.receipts(DDE_SLICES[w.batch]),
    output:
        f"{DDE}/work/features/{{batch}}.npz",
    log:
        f"{RESULTS}/logs/dde/features/{{batch}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/features/{{batch}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1000, minutes=30),
    params:
        spans=lambda w: PEOPLE.spans(DDE_SLICES[w.batch]),
        windows=config["windows"],
        max_delay=config["dde"]["max_delay"],
        code=code("dde/features"),
    script:
        "../../scripts/dde/features.py"


rule dde_table4:
    input:
        fitted=expand(rules.dde_features.output, batch=DDE_SLICES),
        choices=rules.dde_choose.output.choices,
        people=rules.dde_screen.output.people,
    output:
        **{f"planted_{name}": f"{DDE}/work/planted_{name}.tsv" for name in DDE_CONTROL_TABLES},
        table4=f"{DDE}/table4.tsv",
        confusion=f"{DDE}/confusion.tsv",
        gain=f"{DDE}/nonlinear_gain.tsv",
        coefficients=f"{DDE}/coefficients.tsv",
        windows=f"{DDE}/windows.tsv",
        decisions=f"{DDE}/work/decisions.tsv",
    log:
        f"{RESULTS}/logs/dde/table4.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/table4.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=15),
    params:
        **DDE_SPLITS,
        records=PEOPLE.records,
        fs_hz=config["windows"]["fs_hz"],
        draws=config["validation"]["bootstrap"],
        code=code("dde/table4"),
    script:
        "../../scripts/dde/table4.py"


# The tables are of raw windows, as the paper's are. The model is trained as it is applied: masked.
rule dde_final_model:
    input:
        choices=rules.dde_choose.output.choices,
        people=rules.dde_screen.output.people,
        receipts=PEOPLE.receipts(),
    output:
        f"{DDE}/model.json",
    log:
        f"{RESULTS}/logs/dde/final_model.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/final_model.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=1500, minutes=120),
    params:
        **DDE_SPLITS,
        spans=PEOPLE.spans(),
        windows=config["windows"],
        max_delay=config["dde"]["max_delay"],
        draws=config["validation"]["bootstrap"],
        code=code("dde/final_model"),
    script:
        "../../scripts/dde/final_model.py"


rule dde_shuffle:
    input:
        moments=DDE_MOMENTS,
        receipts=PEOPLE.receipts(),
        choices=rules.dde_choose.output.choices,
        people=rules.dde_screen.output.people,
    output:
        **{name: f"{DDE}/work/shuffled_{name}.tsv" for name in DDE_CONTROL_TABLES},
    log:
        f"{RESULTS}/logs/dde/shuffle.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/shuffle.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=60),
    params:
        **DDE_SPLITS,
        spans=PEOPLE.spans(),
        windows=config["windows"],
        dde=DDE_SEARCH,
        shuffles=config["dde"]["shuffles"],
        draws=config["validation"]["bootstrap"],
        code=code("dde/shuffle"),
    script:
        "../../scripts/dde/shuffle.py"


rule dde_sensitivity:
    input:
        people=rules.dde_screen.output.people,
        receipts=PEOPLE.receipts(),
    output:
        f"{DDE}/work/readings/{{reading}}.tsv",
    log:
        f"{RESULTS}/logs/dde/sensitivity/{{reading}}.log",
    benchmark:
        f"{RESULTS}/benchmarks/dde/sensitivity/{{reading}}.tsv"
    conda:
        ENVIRONMENT
    resources:
        **needs(mem_mb=2000, minutes=90),
        # Its moments lie in the temporary folder: 4.5 GB with `dataset=full` and delays up to 100.
        disk_mb=6000,
    params:
        **DDE_SPLITS,
        spans=PEOPLE.spans(),
        searched=sorted(SEARCHED),
        windows=config["windows"],
        dde=DDE_SEARCH,
        changes=lambda w: DDE_READINGS[int(w.reading)],
        draws=config["validation"]["bootstrap"],
        code=code("dde/sensitivity"),
    script:
        "../../scripts/dde/sensitivity.py"


rule dde_harmonics:
    output:
        cosines=f"{DDE}/harmonics.tsv",
        noise=f"{DDE}/work/harmonics_of_noise.tsv",
    log:
        f"{RESULTS}/logs/dde/harmonics.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        seed=config["seed"],
        code=code("dde/harmonics"),
    script:
        "../../scripts/dde/harmonics.py"


rule dde_claims:
    input:
        **{
            f"control_{name}": [f"{DDE}/work/{control}_{name}.tsv" for control in DDE_CONTROLS]
            for name in DDE_CONTROL_TABLES
        },
        table4=rules.dde_table4.output.table4,
        choices=rules.dde_choose.output.choices,
        windows=rules.dde_table4.output.windows,
        gain=rules.dde_table4.output.gain,
        harmonics=rules.dde_harmonics.output.cosines,
        noise=rules.dde_harmonics.output.noise,
        readings=expand(rules.dde_sensitivity.output, reading=range(len(DDE_READINGS))),
    output:
        claims=f"{DDE}/claims.tsv",
        findings=f"{DDE}/findings.tsv",
        controls=f"{DDE}/controls.tsv",
        sensitivity=f"{DDE}/sensitivity.tsv",
    log:
        f"{RESULTS}/logs/dde/claims.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(),
    params:
        alternatives=DDE_READINGS,
        models=config["dde"]["models"],
        code=code("dde/claims"),
    script:
        "../../scripts/dde/claims.py"
