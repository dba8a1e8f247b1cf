order: 6
title: Simulated tissue
source: >-
  Parlitz, Time series analysis, data assimilation, and machine learning in network physiology
  (lecture)
summary: >-
  In fibrillation, spiral waves break up and merge all over the heart. Parlitz's lecture reports
  that permutation entropy, of the ECG or of a film of the heart's surface, follows the number of
  spirals, and that a learner which watches the voltage can estimate the cells' hidden variables
  and forecast the waves.

  We simulate such chaos in a sheet and a block of tissue, count its spirals, and compare them with
  the entropies, with and without noise. Nearest neighbours and echo state networks then learn from
  one stretch of a run and are tested on a later one. All of it is simulated.
in_short: Entropy follows the number of spiral waves (simulated)
leads_with: separations
# The simulations repeat bit for bit. Only the learners, which use BLAS, need a wider tolerance.
tables:
  findings:
    title: Findings
    caption: The lecture's main claim on tissue, its verdict, and the main results in words.
    tolerance: 0.011
  claims:
    title: Claims
    caption: >-
      The lecture's statements on tissue. Nobody is held out here: held_out is a later stretch of
      time, which no fitting or choice has seen.
    # Their numbers are verified in the tables that they come from.
    unverified: [reproduced, held_out]
    tolerance: 0.011
  chaos:
    title: Evidence of lasting chaos
    caption: >-
      Each run's cores (phase singularities, or in the block filaments) and its cycle length. A twin
      is nudged by 0.01% near the end: growth is the factor by which its distance then grows, and
      rate_per_s the exponential rate. lasting: no restart, cores in 99% of counts, growth of 10.
  velocity:
    title: Conduction velocity and the grid
    caption: >-
      Conduction velocity on each run's grid and on finer ones, in dx's unit per ms, and as a share
      of that on the finest.
  electrodes:
    title: Correlation against the number of electrodes
    caption: >-
      Pearson's r between NFIL and the mean permutation entropy of equally spaced electrodes: the
      mean, least and greatest over all turns of the set. chance is the 95th percentile of r when
      one series is shifted in time.
  entropies:
    title: Entropies against NPS
    caption: >-
      Pearson's r between NPS and the spatial (SPE) or spatio-temporal (STPE) entropy, in the sheet,
      in each view of the block and in the four together: over the whole run and each half.
      reordered_bits is the most that reversing the stencil changes the entropy of a window.
  noise:
    title: Robustness to noise
    caption: >-
      Each measure of the four views under white noise: its mean, and Pearson's r with its own
      noise-free time series (r_clean, with its chance level and its value in each half of the
      run) and with NFIL.
  estimation:
    title: Errors of cross-estimation
    caption: >-
      v, w and s estimated from u in the test stretch. An error of 1 is that of the training mean.
      'persistence' keeps the last training frame; 'previous frame' is the true field one frame
      earlier, which no learner sees; 'exact equations' run on from all four fields of that frame.
    tolerance: 0.01
  horizons:
    title: Forecast horizons
    caption: >-
      Iterated forecasts of u: the error of the first step, and the spiral rotations until the
      error passes the limit (mean, least and most of the starts). unfinished counts forecasts that
      ended below the limit. 'last rotation' repeats it. The ceiling is the horizon of the exact
      equations, restarted from the pixels of all four fields.
    tolerance: 0.1
figures:
  chaos:
    title: Spiral and scroll-wave chaos
    reads: [work/chaos.npz, chaos.tsv]
  scroll_waves:
    title: Scroll waves, their filaments, and the four cameras
    reads: [work/chaos.npz]
  electrodes:
    title: Permutation entropy of a ring of electrodes
    reads: [work/electrodes.npz, electrodes.tsv]
  separations:
    title: Entropies of the sheet against NPS
    reads: [work/series.tsv, entropies.tsv]
  views:
    title: Four views of the block, and noise
    reads: [work/series.tsv, noise.tsv]
  noise:
    title: Entropies and counts under noise
    reads: [noise.tsv]
  estimates:
    title: Cross-estimation of v, w and s
    reads: [work/learned.npz]
  forecasts:
    title: Iterated forecasts of u, and their ceiling
    reads: [work/learned.npz]
animations:
  forecast:
    title: A forecast beside the truth
    caption: >-
      u of the Bueno-Orovio model from the start of the test stretch, the nearest neighbours'
      iterated forecast, and their absolute difference. The lecture's network is not shown here.
