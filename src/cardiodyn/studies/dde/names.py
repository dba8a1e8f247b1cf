"""Values that the study's tables use, apart from the code so that figures need no kernels."""

# The `selection` column: who chose the candidate, and from what.
PAPER, SEARCH, LINEAR = "paper's choice", "our search", "our search, linear models"
# The `fold` column: the outer fold that was kept out of a selection, from 1, or this for none.
EVERYONE = 0
# The `task` of a row that averages over the tasks.
ALL_TASKS = "mean of the tasks"
# The `control` column: what was done to the data.
PLANTED, PLANTED_IN_NSR, SHUFFLED = "all classes moved apart", "NSR moved apart", "labels shuffled"
