# Your own cohort: the DDE search and the comparison. See docs/cohort.md.
studies: [dde, compare]
windows:
  # Train on every window.
  train_every_s: 1
dde:
  alternatives: []
  shards: 4
compare:
  shards: 4
