import sys

from snakemake.utils import min_version

from cardiodyn.errors import plain_errors
from cardiodyn.jobs.cohorts import OWN, CohortRegistry, configured_table, dataset_for
from cardiodyn.jobs.config_check import validated
from cardiodyn.jobs.config_files import check_config_file, dropped_options
from cardiodyn.jobs.design import why_not_the_papers_way
from cardiodyn.jobs.environment import growing
from cardiodyn.jobs.code_digest import code
from cardiodyn.jobs.forecast import example_of, size_of
from cardiodyn.jobs.layout import ROOT
from cardiodyn.jobs.listings import result_files
from cardiodyn.jobs.settings import dataset_file, size_files, studies_for

min_version("9.27")


include: "workflow/rules/setup.smk"
include: "workflow/rules/common.smk"


with plain_errors():
    if WARNING := dropped_options(sys.argv):
        logger.warning(WARNING)
    for file in workflow.overwrite_configfiles:
        check_config_file(file)

    # Each overrides the one before: config.yaml, the data set, its size, --configfile, --config.
    configfile: ROOT / "config.yaml"

    DATASET = dataset_for(validated(config))

    configfile: dataset_file(DATASET)

    TABLE = configured_table(validated(config))
    EXAMPLE = example_of(TABLE, validated(config))
    for file in size_files(size_of(TABLE, EXAMPLE)) if DATASET == OWN else []:

        configfile: file

    config.update(validated(config | {"dataset": DATASET}))
    RESULTS = f"results/{DATASET}"
    ENVIRONMENT = str(ROOT / "envs/environment.yaml")
    COHORTS = CohortRegistry(
        DATASET,
        config["batch_hours"],
        config["max_left_out_share"],
        config["simulation"]["duration_s"],
    )
    STUDIES = studies_for(config)
    if WHY := why_not_the_papers_way(TABLE.rows, config):
        logger.warning(
            f"Note: the DDE paper's protocol {WHY}, so `compare` runs without `dde`."
        )
        STUDIES.remove("dde")
        config["studies"] = [study for study in config["studies"] if study != "dde"] or [
            "compare"
        ]
    MODELS = {OWN: ["final_model"], "excerpt": ["beat_model", "rhythm_model"]}.get(DATASET, [])
    for name in ["data", "cohort", *STUDIES, *MODELS, "results"]:

        include: f"workflow/rules/{name}.smk"


rule all:
    default_target: True
    input:
        [path for study in config["studies"] for path in STUDY_TARGETS[study]],
        rules.report.output.page,
