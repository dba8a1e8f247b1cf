# What the profiles in this folder share. A key in a profile replaces the one here.
jobs: 50
# Every rule needs one CPU. This makes a group of short jobs run in turn on one.
cores: 1

# Every rule states its own memory and time, so `default-resources` is the user's to set.
retries: 2
# Files can appear late on a network file system.
latency-wait: 60

# A figure takes a few seconds, so they are submitted together.
groups:
  figure: figure
group-components:
  figure: 6
