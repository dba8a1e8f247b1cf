order: 4
title: The bispectrum and AF termination
source: Sezgin, Nonlinear analysis of electrocardiography signals for atrial fibrillation (2013)
summary: >-
  The bispectrum measures how far pairs of frequencies in a signal keep in step with their sum.
  Sezgin feeds a few features of it to a simple neural network, an extreme learning machine (ELM),
  to tell whether atrial fibrillation (AF) will go on (N), end in a minute (S) or end at once (T),
  and to tell AF from normal ECG.

  We repeat both tasks with the data split three ways: by episode, so that pieces of one recording
  are both trained on and tested; by recording; and by person. The paper leaves much of its method
  open, so we try several readings of it. As a control we ask whether a known sign, the rate of the
  fibrillating atria, predicts the end on the same splits. We also test whether the coupling is
  stronger in AF.
in_short: The bispectrum predicts when atrial fibrillation will end
leads_with: atrial
# The classifiers' scores rest on iterative or ill-conditioned fits, so they have a wider tolerance.
tables:
  findings:
    title: Findings
    caption: The paper's main claim, its verdict, and the results in words.
    tolerance: {finding: 1}
  claims:
    title: Claims
    caption: >-
      The paper's statements. `reproduced` splits by episode and `held_out` by person; chance is
      the share of the largest class.
    tolerance: {reproduced: 0.015, held_out: 0.015, data: 0.05}
  table1:
    title: The paper's Table 1 beside ours
    caption: >-
      Table 1 for each task, episode length and way of splitting. `accuracy` is the mean over the
      50:50 splits, and `low` and `high` are its 2.5th and 97.5th percentiles. `vote_accuracy`
      gives each recording the class of most of its test episodes. Times are median CPU seconds,
      without the features or the search.
    unverified: [train_s, test_s]
    tolerance: &scores
      accuracy: 0.015
      low: 0.05
      high: 0.05
      kappa: 0.05
      vote_accuracy: 0.05
      train_accuracy: 0.05
  atrial:
    title: The atrial frequency beside the paper's classifier
    caption: >-
      Accuracy held out, on the same splits by person. `termination` has all classes of AF, and
      `n_against_t` only AF that goes on and AF that ends at once. The atrial frequency is the peak
      of each lead's spectrum from 4 to 9 Hz, after the QRS complexes and T waves are cancelled.
    tolerance: *scores
  controls:
    title: The classifiers where the truth is known
    caption: >-
      Table 1 with `planted` classes, each amplified tenfold over the last, which a classifier must
      find; and with the classes `shuffled` among the recordings, which leaves nothing to find.
    tolerance: *scores
  tuned:
    title: The tuned ELM
    caption: >-
      The ELM with its reading chosen inside each training half, at each episode length and with
      the length tuned too. The `usual_` columns give the most frequent choice.
    unverified:
      - usual_length
      - usual_segment_s
      - usual_leads
      - usual_amplitude
      - usual_scaling
      - usual_activation
      - usual_n_hidden
    tolerance: *scores
  readings:
    title: Readings of the paper
    caption: >-
      The ELM under the base reading, and with one choice (`varied`) set to another `value`.
      Nothing is tuned.
    tolerance: *scores
  coupling:
    title: Coupling in AF and in normal ECG
    caption: >-
      The measures of recordings.tsv in AF and in normal ECG: median and quartiles over people,
      and a one-sided Mann-Whitney test that AF is higher.
  recordings:
    title: The recordings
    caption: >-
      Each recording, with its count of shortest episodes and of those flagged as flat or missing.
      The measures are of the first lead: standard deviation, mean |B| (in `unit` cubed), the
      share of the triangle that holds 90% of |B|, its peak, the mean squared bicoherence,
      and in AF the atrial frequency (empty if no beats were found).
figures:
  fig1_af:
    title: An AF episode and its bispectrum
    reads: &examples [work/af_example.npz, work/normal_example.npz]
  fig2_normal:
    title: A normal episode and its bispectrum
    reads: *examples
  atrial:
    title: The paper's classifier and the atrial frequency, held out
    reads: [atrial.tsv, recordings.tsv]
  accuracy:
    title: Accuracy by episode, by recording and by person
    reads: [table1.tsv]
  episode_length:
    title: The tuned ELM at each episode length
    reads: [tuned.tsv]
  readings:
    title: What each reading of the paper yields
    reads: [readings.tsv]
  coupling:
    title: Coupling in AF and in normal ECG
    reads: [recordings.tsv]
