import numpy as np

from cardiodyn.dde.ensemble import spread_members
from cardiodyn.dde.models import candidates, model_numbers


def test_near_twins_wait_until_nothing_else_is_left():
    names = np.array([[8, 5, 20], [8, 30, 40], [10, 22, 3], [11, 5, 23], [13, 40, 30]])
    assert spread_members(names, -np.arange(5.0), 9).tolist() == [0, 3, 4, 1, 2]


def test_the_winner_leads_and_a_larger_ensemble_holds_the_smaller():
    names = candidates(model_numbers("paper"), 30)
    scores = np.random.default_rng(0).integers(0, 50, len(names)) / 50
    members = spread_members(names, scores, 20)
    assert members[0] == scores.argmax()
    assert members[:5].tolist() == spread_members(names, scores, 5).tolist()
    assert len(set(names[members, 0])) == 20
    delays = np.sort(names[members, 1:])
    assert np.abs(delays[:, None] - delays).max(axis=2)[np.triu_indices(20, 1)].min() > 2
