import sys

from snakemake.utils import min_version

from cardiodyn.errors import plain_errors
from cardiodyn.jobs.cohorts import OWN, CohortRegistry, configured_table, dataset_for
from cardiodyn.jobs.config_check import validated
from cardiodyn.jobs.config_files import check_config_file, dropped_options
from cardiodyn.jobs.design import why_not_the_papers_way
from cardiodyn.jobs.code_digest import code
from cardiodyn.jobs.forecast import example_of, size_of
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.listings import result_files
from cardiodyn.jobs.resources import Requests
from cardiodyn.jobs.settings import dataset_file, merged, results_folder, size_files, studies_for
from cardiodyn.jobs.snakemake_log import hint_at_missing_rules

min_version("9.27")


include: "workflow/rules/setup.smk"
include: "workflow/rules/common.smk"


with plain_errors():
    if WARNING := dropped_options(sys.argv):
        logger.warning(WARNING)
    # In a module, the config files are another workflow's.
    if Path(workflow.main_snakefile).samefile(ROOT / "Snakefile"):
        for file in workflow.overwrite_configfiles:
            check_config_file(file)

    # Each overrides the one before: config.yaml, the data set, its size, and what the user gives.
    # Snakemake's `configfile:` would be skipped in a module.
    DATASET = dataset_for(validated(merged(config)))
    UNSIZED = validated(merged(config, dataset_file(DATASET)))
    TABLE = configured_table(UNSIZED)
    EXAMPLE = example_of(TABLE, UNSIZED)
    SIZES = size_files(size_of(TABLE, EXAMPLE)) if DATASET == OWN else []
    config.update(validated(merged(config, dataset_file(DATASET), *SIZES) | {"dataset": DATASET}))

    RESULTS = results_folder(config)
    hint_at_missing_rules(RESULTS)
    ENVIRONMENT = str(ROOT / "envs/environment.yaml")
    COHORTS = CohortRegistry(
        DATASET,
        config["batch_hours"],
        config["max_left_out_share"],
        config["simulation"]["duration_s"],
        RESULTS,
    )
    REQUESTS = Requests(DATASET, len(TABLE.rows), COHORTS.rough_hours(TABLE))
    logger.addFilter(REQUESTS.notice_refusal)
    needs = REQUESTS.needs
    STUDIES = studies_for(config)
    if WHY := why_not_the_papers_way(TABLE.rows, config):
        logger.warning(f"Note: the DDE paper's protocol {WHY}, so `compare` runs without `dde`.")
        STUDIES.remove("dde")
        config["studies"] = [study for study in config["studies"] if study != "dde"] or ["compare"]
    MODELS = {OWN: ["final_model"], "excerpt": ["beat_model", "rhythm_model"]}.get(DATASET, [])
    for name in ["data", "cohort", *STUDIES, *MODELS, "results"]:

        include: f"workflow/rules/{name}.smk"


rule all:
    """The studies in the setting `studies`, and the report."""
    default_target: True
    input:
        [path for study in config["studies"] for path in STUDY_TARGETS[study]],
        rules.report.output.page,
