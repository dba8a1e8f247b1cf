from cardiodyn.jobs.environment import use_kernel_cache

use_kernel_cache()
# Snakemake limits the threads of BLAS to the rule's, but not those of numba.
shell.prefix("set -euo pipefail; export NUMBA_NUM_THREADS=$OMP_NUM_THREADS; ")


onstart:
    # In Snakemake 9.27 each finished job leaves the rate limiter waking the scheduler once more a
    # second, which after a few hundred jobs takes up a core.
    workflow.scheduler.job_rate_limiter = None
