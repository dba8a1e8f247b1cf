# Added to own.yaml from 200 people on. With more people, fewer splits give as steady a mean.
validation:
  splits: 45
  inner_splits: 15
  bootstrap: 1000
compare:
  partitions: 2
  shuffles:
    count: 4
