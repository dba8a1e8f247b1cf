# snakemake --profile workflow/profiles/cluster-generic; see docs/cluster.md.
# These lines take in ../any-cluster.yaml, through YTE, Snakemake's template engine.
__use_yte__: true
__definitions__:
  - from cardiodyn.jobs.environment import cluster_settings
<: ?cluster_settings()

# For any scheduler: change the two commands. Memory is in MB and run time in minutes.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --cpus-per-task={threads} --mem={resources.mem_mb} --time={resources.runtime}
  --output=.snakemake/log/cluster-%j.log
cluster-generic-cancel-cmd: scancel
# Without a status command, Snakemake waits for ever for a job that the scheduler has killed.
# It gets a job's id and must print running, success or failed.
# cluster-generic-status-cmd: ./my-status-command
