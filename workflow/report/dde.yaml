order: 1
title: Delay differential equations
source: Lainscsek and Sejnowski, Chaos 23:023132 (2013)
in_short: One DDE tells health, atrial fibrillation and heart failure apart
leads_with: coefficients
files: [model.json]
summary: >-
  Lainscsek and Sejnowski describe five minutes of ECG by a short equation that predicts the
  signal's slope from its values a moment earlier. The equation's few coefficients and its error
  then tell normal sinus rhythm (NSR), atrial fibrillation (AF) and congestive heart failure (CHF)
  apart. They found the best equation and delays by trying them all, and scored it on windows that
  include the people it was trained on.

  In the tables, x is a lead's standardised signal, and x1 and x2 are that signal at the two delays,
  which are in samples. So the terms `x1^2, x1^2 x2` stand for dx/dt = a3 x1^2 + a7 x1^2 x2, in which a
  coefficient has its term's number.

  We score the paper's own equations and repeat its search, both its way and on people whom neither
  the training nor the search has seen. We also ask whether the nonlinear terms are needed, and
  redraw the paper's examples on sums of cosines.
tables:
  findings:
    title: Findings
    caption: The paper's main claim, and what this run found, in words.
  claims:
    title: Claims
    caption: The paper's checkable statements, what this run found, and each verdict's controls.
  table4:
    title: The paper's Table IV beside ours
    caption: >-
      Each task's candidate, also written out beside the paper's. Its kappa, accuracy and ROC area: as published; the paper's way
      (mean weights of all splits, applied to all windows); after selection (mean over the splits,
      on test people who helped to choose the candidate); and held out (on people who had no part in
      our search or training). For our searches that takes nested validation, so the `nested` columns
      repeat `held_out`. Low and high bound a 95% interval from resampling people.
  coefficients:
    title: The winner's coefficients and error
    caption: Each person's medians, for the DDE that won the task of all classes.
  sensitivity:
    title: Other readings of the paper
    caption: >-
      The task of all classes with another derivative, range of delays or criterion. Each has its own
      search, on the same splits.
  controls:
    title: The controls of the claims
    caption: >-
      Table IV where the truth is known: after classes were moved apart along a feature, and with the
      search repeated on shuffled labels. Both use 30 of the splits.
  confusion:
    title: Confusion between the classes
    caption: Windows by actual and predicted class, as published, the paper's way and held out (`nested`).
  choices:
    title: The models that the searches chose
    caption: >-
      The candidate chosen for each task on everyone (fold 0) and without each outer fold, with its
      selection score, its rank among all candidates, and how many share that score.
  model_ranking:
    title: The ranking of the models
    caption: Every model at its best delays, with its mean and minimum kappa after selection.
  nonlinear_gain:
    title: What nonlinear terms add
    caption: >-
      The kappa of the whole search less that of a search among the two linear models, the paper's
      way and held out (`nested`), with a 95% interval from resampling people.
  windows:
    title: Windows of each record
    caption: Each record's windows, and those left out as flat or for missing samples.
  left_out:
    title: Files that were left out
    caption: Files of your own cohort that cannot be read or give no window, each with the cause.
  harmonics:
    title: Fits to sums of cosines
    caption: The fits of Figures 1 to 3 on simulated sums of cosines, beside their closed forms (`exact`) and the paper's.
figures:
  coefficients:
    title: The equation that won
    reads: [coefficients.tsv, table4.tsv]
    redraw: true
  fig1_frequencies:
    title: A linear DDE detects frequencies
    reads: [harmonics.tsv]
    redraw: true
  fig2_noise:
    title: The detection survives noise
    reads: [harmonics.tsv]
    redraw: true
  fig3_couplings:
    title: A quadratic DDE detects couplings
    reads: [harmonics.tsv]
    redraw: true
  fig4_distances:
    title: Distances from the separating planes
    reads: [work/decisions.tsv, table4.tsv]
    redraw: true
  fig5_roc:
    title: ROC curves
    reads: [work/decisions.tsv, table4.tsv]
    redraw: true
  delay_maps:
    title: Kappa over the plane of delays
    reads: [work/landscape.npz, table4.tsv]
    redraw: true
  model_ranking:
    title: The models, ranked
    reads: [model_ranking.tsv, work/landscape.npz, table4.tsv]
    redraw: true
  onsets:
    title: A DDE across onsets of fibrillation
    reads: [work/onsets.npz]
    redraw: true
    not_in: [own]
