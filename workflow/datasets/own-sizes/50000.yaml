# Added to those from a size of 50,000 on, such as 1,400 people with twelve leads. Logistic
# regression on so many features is slowest under a weak penalty, and has no use for one.
compare:
  logistic:
    costs: [0.0003, 0.003]
