# Added to own.yaml from a size of 200 on: see docs/cohort.md. Fewer splits then give as steady a mean.
validation:
  splits: 45
  inner_splits: 15
  bootstrap: 1000
compare:
  partitions: 2
  shuffles:
    count: 4
