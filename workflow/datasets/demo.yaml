# Simulated ECG, small enough for a first run.
cohort: three-class-demo
windows:
  train_every_s: 300
validation:
  splits: 30
  outer_folds: 3
  inner_splits: 10
boosting:
  rounds: 10
  learning_rate: 0.4
rhythm:
  validation: {outer_folds: 3, bootstrap: 200}
  training_shares: [0.5]
  transfer_cohort: rhythm-transfer-demo
  window_s: 10
  shards: 1
dde:
  # The simulator has no ventricular fibrillation.
  onset_cohorts: [ordinal-demo-onsets]
  alternatives:
    - {derivative: central, max_delay: 6}
  shuffles: 0
  shards: 2
ode:
  cohort: qrs-demo
  traced_beats: 3
  examples:
    record: simulated/chf02
    normal: 10
    abnormal: 5
    half_windows_s: [0.025, 0.05, 0.1]
  alternatives:
    - {window_s: [0.03, 0.07]}
    - {filter: pan-tompkins}
ordinal:
  cohort: ordinal-demo
  transfer_cohorts: [ordinal-demo-transfer]
  rr:
    tie_draws: 2
  shuffles: 2
  ecg:
    cohort: ordinal-demo-onsets
  vf:
    # The simulator has no ventricular fibrillation: an onset of AF stands in.
    cohort: ordinal-demo-onsets
    around_s: 5
  roessler:
    n_couplings: 13
    runs: 2
    n_samples: 20000
bispectrum:
  # The simulator knows nothing of termination: these classes are arbitrary.
  af_cohort: af-termination-demo
  normal_cohort: normal-minutes-demo
  readings:
    n_hidden: [20, 5, 100]
  repeats: 1
  shuffles: 1
wavelet:
  cohort: wavelet-demo
  paper_people: 4
  segment_s: 10
  segments: 4
  readings:
    - {name: rows are scales, rows: scale}
    - {name: second lead, lead: 2}
  scale_choices: [16, 64]
  shuffles: 2
  surrogates:
    iterations: 4
compare:
  # The classes differ in recorder.
  use_size: false
  partitions: 1
  logistic:
    costs: [0.01, 1]
    inner_splits: 1
  shuffles:
    count: 2
    inner_splits: 2
  lengths_s: [10]
  shards: 1
tissue:
  runs:
    sheet: {shape: [256, 256], dx: 0.04, dt_ms: 0.2, settle_s: 1.5, duration_s: 4, twin_s: 1}
    block: {shape: [132, 108, 36], dx: 0.06, dt_ms: 0.3125, settle_s: 1.2, duration_s: 3, twin_s: 1}
    bueno_orovio:
      {shape: [160, 160], dx: 0.8, dt_ms: 0.4, shocks: 10, settle_s: 1.5, duration_s: 4,
       twin_s: 1, pixel_cells: 4}
  ecg: {electrodes: 24, words: [[4, 2]]}
  cameras: {separations: [1, 4, 8], noise: [0.05, 0.2]}
  learning:
    {train_share: 0.6, gap_s: 0.2, starts: 2, forecast_s: 0.6, samples: 30000,
     echo_state: {units: 80, pixels: 80}}
autoencoder:
  estimate_updates: 200
  forecast_updates: [200, 50]
