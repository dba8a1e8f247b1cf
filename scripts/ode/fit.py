from cardiodyn.jobs.job import Job, log, run
from cardiodyn.jobs.ode_inputs import open_leads
from cardiodyn.storage.arrays import write_arrays
from cardiodyn.storage.tables import write_table
from cardiodyn.studies.ode.controls import control_stability
from cardiodyn.studies.ode.features import MIN_BEATS, beat_table, usable_beats
from cardiodyn.studies.ode.fits import class_fits, convergence
from cardiodyn.studies.ode.scores import by_record
from cardiodyn.studies.ode.stability import stability


def main(job: Job) -> None:
    params = job.params
    leads = open_leads(job)
    beats = beat_table(leads, params.reading, params.fitting, params.seed)
    usable = usable_beats(beats)
    for key in sorted({lead.row.key for lead in leads} - set(usable["key"])):
        log.warning("%s has fewer than %d usable beats, and is not classified.", key, MIN_BEATS)
    fits = class_fits(leads, beats, params.reading, params.fitting, params.traced_beats)
    write_arrays(job.output.beats, **{name: beats[name].tolist() for name in beats})
    write_table(job.output.convergence, by_record(convergence(beats)), job.data)
    write_table(job.output.stability, by_record(stability(usable)), job.data)
    write_table(job.output.fits, by_record(fits), job.data)
    controls = control_stability(leads, beats, params.reading, params.fitting, params.seed)
    write_table(job.output.controls, by_record(controls), job.data)


if __name__ == "__main__":
    run(main)
