"""What the learners' pixels allow: the model's own equations, restarted from a frame of the film.

They are given all four fields, whereas a learner sees u alone.
"""

import numpy as np

from cardiodyn.array_types import Arrays
from cardiodyn.studies.tissue.learning import EXACT, Problem
from cardiodyn.studies.tissue.runs import model_of
from cardiodyn.studies.tissue.settings import RunSettings
from cardiodyn.tissue.kernels import Field
from cardiodyn.tissue.medium import Medium, binned, unbinned


def exact_equations(problem: Problem, run: RunSettings) -> Arrays:
    """Their scores. An estimate of the hidden fields is a forecast of one frame."""
    split = problem.split
    estimates = np.array([_film_from(problem, run, frame, 1)[0, 1:] for frame in split.tested])
    futures = [_film_from(problem, run, start, split.steps)[:, 0].copy() for start in split.starts]
    return problem.score_estimates(EXACT, estimates) | problem.score_forecasts(EXACT, futures)


def _film_from(problem: Problem, run: RunSettings, start: int, frames: int) -> Field:
    """(frames, 4, y, x) from frame ``start`` on, out of the pixels of the frame before it."""
    model = model_of("bueno_orovio", run)
    tissue = Medium(model, run["shape"], run["dx"], run["dt_ms"], run["diffusion"])
    pictures = [problem.u[start - 1], *problem.hidden[start - 1]]
    tissue.fields[:] = [unbinned(picture, run["pixel_cells"]) for picture in pictures]
    film = []
    for _ in range(frames):
        tissue.advance(problem.frame_ms)
        film.append(binned(tissue.fields, run["pixel_cells"]))
    return np.array(film)
