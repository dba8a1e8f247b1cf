"""The study's three simulations, and how fibrillation is started in them."""

# Each run's model. The learners watch bueno_orovio.
RUNS = {"sheet": "fenton_karma", "block": "fenton_karma", "bueno_orovio": "bueno_orovio"}
SHOCK_EVERY_MS = 100
