# Added to those from a size of 800 on. Three splits test everyone once.
validation:
  splits: 3
  inner_splits: 3
  bootstrap: 500
dde:
  shuffles: 0
  search_people: 1500
compare:
  partitions: 1
  logistic:
    inner_splits: 1
  shuffles:
    count: 2
    inner_splits: 1
  lengths_s: [10]
