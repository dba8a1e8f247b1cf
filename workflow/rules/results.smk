from cardiodyn.jobs.listings import (
    read_listing,
    figure_inputs,
    figure_label,
    plot_code,
    result_names,
)
from cardiodyn.jobs.provenance import relevant_settings
from cardiodyn.jobs.publish import page_to_publish, real_provenance
from cardiodyn.jobs.snakemake_log import announce_report
from cardiodyn.report.outline import marks, wording
from cardiodyn.report.people import census

LISTINGS = {study: read_listing(study, DATASET) for study in STUDIES if study in config["studies"]}


report: "../report/workflow.rst"


wildcard_constraints:
    study="|".join(STUDIES),


rule figure:
    input:
        lambda w: figure_inputs(RESULTS, w.study, w.figure, DATASET),
    output:
        f"{RESULTS}/{{study}}/figures/{{figure}}.{{format,png|pdf|svg}}",
    log:
        f"{RESULTS}/logs/{{study}}/{{figure}}.{{format}}.log",
    conda:
        ENVIRONMENT
    params:
        **config["figures"],
        data=lambda w: figure_label(w.study, w.figure, DATASET),
        code=lambda w: (code("results/figure"), plot_code(w.study)),
    script:
        "../../scripts/results/figure.py"


rule provenance:
    input:
        results=lambda w: result_files(RESULTS, w.study, DATASET),
        receipts=lambda w: COHORTS.receipts(w.study),
    output:
        f"{RESULTS}/{{study}}/provenance.json",
    log:
        f"{RESULTS}/logs/{{study}}/provenance.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=lambda w: relevant_settings(config, w.study),
        names=lambda w: result_names(w.study, DATASET),
        code=code("results/provenance"),
    script:
        "../../scripts/results/provenance.py"


STUDY_TARGETS = {study: [f"{RESULTS}/{study}/provenance.json"] for study in STUDIES}
if not TABLE.is_included:
    STUDY_TARGETS["compare"] += rules.compare_features.output
if DATASET == OWN:
    STUDY_TARGETS["compare"] += expand(rules.compare_keep_model.output, model=COMPARE_MODELS)


for study in STUDIES:

    rule:
        name:
            study
        input:
            STUDY_TARGETS[study],


# Marking the results here, as inputs, puts every study in `snakemake --report`.
rule report:
    input:
        [report(path, **mark) for path, mark in marks(RESULTS, LISTINGS).items()],
        expand("{results}/{study}/provenance.json", results=RESULTS, study=LISTINGS),
        lambda _: announce_report(f"{RESULTS}/report.html"),
    output:
        page=report(
            f"{RESULTS}/report.html",
            caption="../report/page.rst",
            category="0. Start here",
            labels={"Page": "The report, with the scorecard"},
        ),
        captions=directory(f"{RESULTS}/captions"),
    log:
        f"{RESULTS}/logs/report.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        studies=list(LISTINGS),
        dataset=DATASET,
        census=census(COHORTS, LISTINGS),
        notes=TABLE.notes,
        fs_hz=config["windows"]["fs_hz"],
        code=(code("results/report"), wording(LISTINGS)),
    script:
        "../../scripts/results/report.py"


# These two have no outputs, so they run whenever they are asked for. Published files that were
# outputs would be deleted before a rerun.
rule publish:
    input:
        provenance=lambda _: real_provenance(config, "publish"),
        page=lambda _: page_to_publish(LISTINGS, rules.report.output.page),
    log:
        f"{RESULTS}/logs/publish.log",
    localrule: True
    conda:
        ENVIRONMENT
    script:
        "../../scripts/results/publish.py"


rule verify:
    input:
        lambda _: real_provenance(config, "verify"),
    log:
        f"{RESULTS}/logs/verify.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        **config["verify"],
    script:
        "../../scripts/results/verify.py"
