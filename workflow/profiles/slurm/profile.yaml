# snakemake --profile workflow/profiles/slurm; see docs/cluster.md.
# These lines take in ../any-cluster.yaml, through YTE, Snakemake's template engine.
__use_yte__: true
__definitions__:
  - from cardiodyn.jobs.environment import cluster_settings
<: ?cluster_settings()

executor: slurm
# If your site needs them, give these here or after --default-resources.
# default-resources: {slurm_account: my-account, slurm_partition: my-partition}
