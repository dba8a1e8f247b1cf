# The papers' whole records, and longer simulations of tissue.
cohort: three-class-full
dde:
  ensemble_size: 25
tissue:
  runs:
    sheet: {duration_s: 60}
    block: {duration_s: 60}
    bueno_orovio: {duration_s: 60}
  learning: {starts: 12, samples: 2000000, echo_state: {units: 1000}}
autoencoder:
  channels: [32, 64, 96]
  estimate_updates: 50000
  forecast_updates: [50000, 15000, 12000, 8000, 4000]
compare:
  # The classes differ in recorder.
  use_size: false
