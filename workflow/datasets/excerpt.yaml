# Real ECG: under an hour of each long record.
cohort: three-class-excerpt
windows:
  train_every_s: 300
dde:
  ensemble_size: 25
  shards: 2
wavelet:
  cohort: wavelet-excerpt
  segments: 20
compare:
  # The classes differ in recorder.
  use_size: false
  lengths_s: [10, 30]
  shards: 2
