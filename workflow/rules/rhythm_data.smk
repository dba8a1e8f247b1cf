# The Challenge's recordings, or in the demo simulated ones in their layout.

if DATASET == "demo":

    rule rhythm_simulate:
        output:
            files=directory(f"{RESULTS}/data/challenge-2017"),
            receipt=CHALLENGE,
        log:
            f"{RESULTS}/logs/rhythm/simulate.log",
        conda:
            ENVIRONMENT
        resources:
            **needs(),
        params:
            n_recordings=config["rhythm"]["simulated_recordings"],
            seed=config["simulation"]["seed"],
            code=code("rhythm/simulate"),
        script:
            "../../scripts/rhythm/simulate.py"

else:

    rule rhythm_fetch:
        output:
            CHALLENGE,
        log:
            f"{RESULTS}/logs/rhythm/fetch.log",
        localrule: True
        conda:
            ENVIRONMENT
        resources:
            downloads=1,
        params:
            data_dir=config["data_dir"],
        script:
            "../../scripts/rhythm/fetch.py"
