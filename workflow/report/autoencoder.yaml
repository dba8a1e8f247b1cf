order: 7
libraries: [torch]
title: A convolutional autoencoder on simulated tissue
source: >-
  Parlitz, Time series analysis, data assimilation, and machine learning in network physiology
  (lecture)
summary: >-
  The lecture's third learner is a convolutional autoencoder, which it reports to forecast spiral
  chaos well for 5 rotations. We train a small one on the tissue study's frames, and test it beside
  the other learners. It needs PyTorch, and so is a study of its own. All of it is simulated.
in_short: A network forecasts five rotations of such waves (simulated)
leads_with: forecasts
# Training amplifies rounding, so another processor in effect draws another network.
builds_on: [tissue]
tables:
  findings:
    title: Findings
    caption: The lecture's claim on forecasts, its verdict, and our result in words.
    unverified: [finding]
  claims:
    title: Claims
    caption: >-
      The lecture's statements on its convolutional network. held_out is a later stretch of time,
      which no fitting or choice has seen.
    unverified: [reproduced, held_out]
    tolerance: 0.011
  estimation:
    title: Errors of cross-estimation
    caption: The tissue study's table of estimation errors, with the autoencoder added.
    tolerance: 0.02
  horizons:
    title: Forecast horizons
    caption: The tissue study's table of forecast horizons, with the autoencoder added.
    unverified: [least, most, unfinished]
    tolerance: {first_step: 0.02, rotations: 0.75, share_of_ceiling: 0.1}
figures:
  estimates:
    title: Cross-estimation by the autoencoder
    reads: [work/learned.npz]
  forecasts:
    title: Iterated forecasts by all three learners
    reads: [work/learned.npz]
