from cardiodyn.jobs.claims import write_claims
from cardiodyn.jobs.job import Job, run
from cardiodyn.storage.arrays import read_arrays
from cardiodyn.storage.tables import read_table
from cardiodyn.studies.ode import equation_claims
from cardiodyn.studies.ode.claims import MAIN, classification_claims, sentences
from cardiodyn.studies.ode.controls import control_examples, control_fits


def main(job: Job) -> None:
    params = job.params
    counts, control_counts, stability, control_stability, fits = map(read_table, job.input.tables)
    examples = read_arrays(job.input.examples)
    times_s = examples["times_s"]
    simulated_fits = control_fits(times_s, params.fitting, params.seed)
    simulated_examples = control_examples(times_s, params.reading, params.fitting, params.examples)
    claims = [
        *classification_claims(counts, control_counts, params.seed),
        *equation_claims.fit_claims(fits, simulated_fits),
        equation_claims.eigenvalue_claim(),
        *equation_claims.example_claims(examples, simulated_examples),
        equation_claims.stability_claim(stability, control_stability),
    ]
    write_claims(job, claims, sentences(counts, read_table(job.input.sensitivity)), headline=MAIN)


if __name__ == "__main__":
    run(main)
