order: 5
title: Attractors and integer-lag plots
source: Characterization of cardio signals by time-frequency domain analysis
summary: >-
  The paper turns the ECG's wavelet transform into one long series, plots it against two delayed
  copies of itself, and measures the resulting cloud by an ellipsoid with axes SD1, SD2 and SD3. It
  reports that these axes separate healthy people from patients with congestive heart failure (CHF),
  where attractors drawn from the ECG itself do not.

  We repeat each step, from its test of nonlinearity to the ellipsoids, under several readings of
  the method. The paper names no scales, so we hold each person out in turn and let the others
  choose them. We also ask whether the axes say more than the ECG's plain amplitude and roughness.
in_short: Three axes of a wavelet plot tell heart failure
leads_with: fig9_joint
tables:
  findings:
    title: Findings
    caption: The paper's main claim, its verdict, and the results in words.
  claims:
    title: Claims
    caption: >-
      The paper's statements. `reproduced` takes one segment for each person of the paper-sized
      comparison, and judges scales and a boundary on the people who set them. `held_out` leaves out
      each person of the whole cohort in turn, with all their segments.
  nonlinearity:
    title: The test of nonlinearity
    caption: >-
      The surrogate test of each person's first segment: its average mutual information (AMI) at
      lag 1, that of its surrogates, and the one-sided p-value of its rank. `below_all` marks an AMI
      under every surrogate's. The `control_` columns repeat the test on simulated linear noise with
      the segment's values, which should not be rejected. The `scores_` columns repeat both tests
      after replacing the values by Gaussian ones of the same rank. `in_paper` marks the people in
      the comparison of the paper's size.
  embedding:
    title: Delays and dimensions
    caption: >-
      Each person's first segment: the delay at the first minimum of the AMI, the least dimension
      with few enough false neighbours (empty if none has), and their share in three dimensions
      and at its least. In the paper-sized comparison, `noise` is the segment's white noise as a
      share of its standard deviation. The `lorenz_` columns are of a simulated Lorenz series with
      that noise, whose dimension should be 3, and the `linear_` ones of simulated linear noise.
  lorenz:
    title: The Lorenz system as a control
    caption: >-
      The same delay, dimension and surrogate test for a simulated Lorenz series as long as a
      segment, with white `noise` as a share of its standard deviation.
  ellipsoids:
    title: Each person's ellipsoid
    caption: >-
      Each person's wavelet and numbers of usable and flagged segments; and for the first segment
      the integer lag, whether it came from a fallback, the ECG's standard deviation and the ellipsoid's
      axes, in the record's own units. `sd2_sd3` is |SD2 - SD3|. `roughness` is the standard
      deviation of the steps between samples, over that of the samples.
  separation:
    title: How well the groups separate
    caption: >-
      How well each quantity tells the groups apart, under each reading of the paper.
      `fitted_right` counts the people on the right side of a boundary fitted to their first
      segments, and `separated_share` is the share of segment positions (first, second, ...) at
      which that is everyone. With each person held out, `held_out_right` counts those with most
      segments right, and `held_out_accuracy` is the balanced share of segments. `fallback_share` is
      that of segments in which the lag rule found no lag. `auc` (above 0.5
      if the healthy are higher) and the uncorrected Mann-Whitney `p_value` compare people's medians.
      Where the scales are chosen in training, `usual_scale_count` is the most frequent choice, and
      `usual_share` the share of held-out people for whom it was made.
figures:
  fig1_surrogates:
    title: The test of nonlinearity
    reads: [nonlinearity.tsv, work/surrogates.npz]
  fig2_delays:
    title: Delays and dimensions
    reads: [work/embedding.tsv, work/attractors.npz]
  fig3_attractors:
    title: Reconstructed attractors
    reads: [embedding.tsv, work/attractors.npz]
  fig4_transforms:
    title: Wavelet transforms
    reads: [ellipsoids.tsv, work/plots.npz]
  fig5_lags:
    title: Integer lags
    reads: [work/ellipsoids.tsv, work/plots.npz]
  fig6_lag_plots:
    title: Integer-lag plots
    reads: [work/ellipsoids.tsv, separation.tsv, work/plots.npz]
  fig7_axes:
    title: The ellipsoids' axes
    reads: [work/ellipsoids.tsv, separation.tsv]
  fig8_held_out:
    title: Separation with each person held out
    reads: [separation.tsv]
  fig9_joint:
    title: The three axes jointly, and the ECG's roughness
    reads: [work/ellipsoids.tsv, separation.tsv]
