import atexit
import shlex
import sys

from cardiodyn.jobs import workarounds
from cardiodyn.jobs.environment import use_kernel_cache
from cardiodyn.jobs.layout import PACKAGE, ROOT
from cardiodyn.jobs.snakemake_log import name_a_full_disk

name_a_full_disk()
use_kernel_cache()
# A job in a conda environment finds an installed package through Snakemake, but not a checkout.
FIND_CHECKOUT = ""
if PACKAGE.is_relative_to(ROOT):
    SOURCE = shlex.quote(str(PACKAGE.parent)).replace("{", "{{").replace("}", "}}")
    FIND_CHECKOUT = f"export PYTHONPATH={SOURCE}" + "${{PYTHONPATH:+:$PYTHONPATH}}; "
shell.prefix(
    "set -euo pipefail; "
    # `cardiodyn run` ends its jobs itself, so that Ctrl-C need not give a traceback from each.
    "if [[ -n ${{CARDIODYN_ENDS_JOBS:-}} ]]; then trap '' INT; fi; "
    # Snakemake limits the threads of BLAS to the rule's, but not those of numba.
    "export NUMBA_NUM_THREADS=$OMP_NUM_THREADS; "
    # glibc would hand each window's arrays back to the system, and pay to get them again.
    "export MALLOC_MMAP_THRESHOLD_=33554432 MALLOC_TRIM_THRESHOLD_=134217728; "
    f"{FIND_CHECKOUT}"
)

# Connections to PhysioNet at a time, however many cores there are. In a profile, this would replace
# the user's own `resources`, and any `--resources` would replace it.
workflow.global_resources.setdefault("downloads", 4)

workarounds.quote_the_interpreter()
workarounds.keep_one_scheduler_timer()
# The heavy work waits for the check of a cohort's files.
workarounds.hold_back(["dde_moments", "compare_describe"], until="dde_screen")
workarounds.redo_results_of_unknown_origin()

if "--delete-all-output" in sys.argv:
    # The hidden note beside each table is no output. Imported here, as it loads pandas.
    from cardiodyn.storage.tables import remove_lone_row_counts

    atexit.register(remove_lone_row_counts, Path(config.get("results_dir") or "results").absolute())


onstart:
    workarounds.drop_earlier_metadata(workflow)
