# Added to own.yaml from 200 people on. With more people, fewer splits give as steady a mean.
validation:
  splits: 45
  inner_splits: 15
  bootstrap: 1000
compare:
  partitions: 2
  logistic:
    inner_splits: 3
  shuffles:
    count: 4
    inner_splits: 3
