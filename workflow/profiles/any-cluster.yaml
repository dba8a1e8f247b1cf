# What the profiles in this folder share. A key in a profile replaces the one here.
jobs: 50
# Every rule needs one CPU. This makes a group of short jobs run in turn on one.
cores: 1

# For the light rules; the heavy ones state their own. Both double with each retry.
# Memory is asked for per job only: Slurm refuses a job that also has mem_mb_per_cpu.
default-resources:
  mem_mb: 1000 * 2 ** (attempt - 1)
  runtime: 5 * 2 ** (attempt - 1)
retries: 2
# Files can appear late on a network file system.
latency-wait: 60

# A figure takes a few seconds, so they are submitted together.
groups:
  figure: figure
group-components:
  figure: 20
