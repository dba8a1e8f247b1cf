from cardiodyn.data_labels import DATA_LABELS
from cardiodyn.jobs.layout import REDRAWN
from cardiodyn.jobs.listings import (
    read_listing,
    figure_inputs,
    figure_label,
    plot_code,
    published_inputs,
    redrawn_figures,
    PUBLISHED_DATASET,
    result_names,
)
from cardiodyn.jobs.provenance import relevant_settings
from cardiodyn.jobs.publish import page_to_publish, real_provenance
from cardiodyn.jobs.settings import study_names, style_file
from cardiodyn.jobs.snakemake_log import announce_report
from cardiodyn.report.outline import wording
from cardiodyn.report.people import census

LISTINGS = {study: read_listing(study, DATASET) for study in STUDIES if study in config["studies"]}


report: "../report/workflow.rst"


wildcard_constraints:
    study="|".join(STUDIES),


rule figure:
    input:
        saved=lambda w: figure_inputs(RESULTS, w.study, w.figure, DATASET),
        style=style_file(config),
    output:
        f"{RESULTS}/{{study}}/figures/{{figure}}.{{format,png|pdf|svg}}",
    log:
        f"{RESULTS}/logs/{{study}}/{{figure}}.{{format}}.log",
    conda:
        ENVIRONMENT
    resources:
        **needs(minutes=2),
    params:
        **config["figures"],
        data=lambda w: figure_label(w.study, w.figure, DATASET),
        code=lambda w: (code("results/figure"), plot_code(w.study)),
    script:
        "../../scripts/results/figure.py"


use rule figure as redraw_figure with:
    input:
        saved=lambda w: published_inputs(w.study, w.figure),
        style=style_file(config),
    output:
        f"{REDRAWN}/{{study}}/figures/{{figure}}.{{format,png|pdf|svg}}",
    log:
        f"{REDRAWN}/logs/{{study}}/{{figure}}.{{format}}.log",
    wildcard_constraints:
        study="|".join(study_names()),
    params:
        data=lambda w: (
            figure_label(w.study, w.figure, PUBLISHED_DATASET) or DATA_LABELS[PUBLISHED_DATASET]
        ),


rule redraw:
    """The figures of the DDE study and the README, from results/published/ to results/redrawn/."""
    input:
        redrawn_figures(),


rule provenance:
    input:
        results=lambda w: result_files(RESULTS, w.study, DATASET),
        receipts=lambda w: COHORTS.receipts(w.study),
    output:
        provenance=f"{RESULTS}/{{study}}/provenance.json",
        captions=directory(f"{RESULTS}/captions/{{study}}"),
    log:
        f"{RESULTS}/logs/{{study}}/provenance.log",
    localrule: True
    conda:
        ENVIRONMENT
    params:
        settings=lambda w: relevant_settings(config, w.study),
        names=lambda w: result_names(w.study, DATASET),
        code=lambda w: (code("results/provenance"), wording({w.study: read_listing(w.study)})),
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
            marked([study]),

    getattr(rules, study).rule.docstring = f"Study: {read_listing(study)['title']}."


rule report:
    """One page with the results of the studies in the setting `studies`."""
    input:
        marked(LISTINGS),
        expand("{results}/{study}/provenance.json", results=RESULTS, study=LISTINGS),
        lambda _: announce_report(f"{RESULTS}/report.html"),
    output:
        page=report(
            f"{RESULTS}/report.html",
            caption="../report/page.rst",
            category="0. Start here",
            labels={"Page": "The report, with the scorecard"},
        ),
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
    """Copy a run on real data to results/published/."""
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
    """Compare a run on real data with results/published/."""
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
