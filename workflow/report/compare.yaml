order: 0
title: All methods compared
source: This project's own comparison, on the cohort of the DDE study
builds_on: [dde]
in_short: On the DDE paper's cohort, does any method beat heart-rate variability?
leads_with: headline
summary: >-
  Each paper used its own recordings and its own way of scoring, so their figures cannot be set side
  by side. Here every method gets the same people and the same stretches of ECG, and is scored only
  on people who played no part in choosing or training it. Plain heart-rate variability is the
  baseline to beat, and the leads' raw offset and gain show how much the recorder alone gives away.

  Several controls ask whether the scores reflect the heart. One doubt they cannot remove: where each
  class comes from its own database, recorder and age group, as in the PhysioNet cohort, a method
  may be recognising those.
# A logistic fit can tip a window on another processor, hence the tolerances.
tables:
  findings:
    title: Findings
    caption: The main question, and what this run found, in words.
    tolerance: 0.011
  claims:
    title: Claims
    caption: >-
      The comparison's questions, and each verdict's controls. They are this project's own, and no
      paper's.
    unverified: [held_out]
    tolerance: 0.015
  scores:
    title: Every score
    caption: >-
      Held-out kappa, balanced accuracy and ROC area of every family, classifier and task, per window
      and per person (the mean of their windows' outputs), averaged over `partitions` of the people
      into folds. Low and high bound a 95% interval from resampling people. Gradient boosting and the
      further partitions take part only in the task of all classes.
    tolerance: 0.015
  partitions:
    title: The luck of the folds
    caption: Held-out kappa per window among all classes, in each partition of the people into folds.
    tolerance: 0.03
  ensemble:
    title: Ensembles of DDEs
    caption: >-
      Held-out scores of the mean output of each fold's best candidates, among all classes, and the
      gain in kappa over the single winner, paired by person. Each member uses least squares.
  ensemble_members:
    title: Their members
    caption: The candidates that each fold's training people chose, the winner first.
  claim_controls:
    title: The controls of the claims
    caption: >-
      The held-out kappa of made-up features that show the class (`planted`), of random numbers
      (`noise`), and of a pipeline itself in the other partitions. `gain` is that kappa less the
      pipeline's in the first partition.
    tolerance: 0.015
  differences:
    title: Differences between the methods
    caption: >-
      Each family's held-out scores less each other's, with the same classifier, and 95% intervals
      from resampling the same people for both. They are not corrected for their number.
    tolerance: 0.015
  confusion:
    title: Confusion matrices
    caption: Windows by actual and predicted class, held out, among all classes, in the first partition.
    tolerance: 2
  optimism:
    title: Three ways of scoring
    caption: >-
      Kappa of the least-squares classifier: as published; the paper's way (mean weights of all
      splits, applied to all windows); after selection (on test people who helped to choose the DDE
      and the wavelet's scales); and held out, by nested validation. `nested` repeats `held_out`,
      with a 95% interval.
  shuffled_labels:
    title: Shuffled labels
    caption: >-
      Held-out kappa when people exchange their labels, over several shuffles, beside that of the true
      labels. The DDE search and the tuning are repeated for each, on `inner_splits` splits a fold.
      `shuffled_after` scores the classifiers of the true labels against the shuffled ones.
    tolerance: 0.015
  common_rate:
    title: One sampling rate for all
    caption: >-
      Held-out scores per window when every record first passes through one sampling rate, and the
      change in kappa from the first partition, paired by person. The DDE search is repeated.
    tolerance: 0.015
  window_length:
    title: Shorter windows
    caption: >-
      Held-out scores per window when only the start of each window is used, and the change in kappa
      from the whole window, paired by person. The DDE search is repeated at each length.
    # Least squares on all families is ill-conditioned here: another BLAS has moved it by 0.016.
    tolerance: 0.04
  af_rhythm:
    title: Windows with and without AF
    caption: >-
      The AF patients' windows, split by whether the rhythm annotations show any AF in them: the
      share that is called AF (recall), and kappa with these as the only AF windows. Nothing is
      trained again. The families `planted` and `noise` are the claims' controls.
    tolerance: 0.015
  models:
    title: The paper's 55 DDE models against all 69
    caption: >-
      Held-out kappa of the DDE search among the paper's 55 models and among all 69, their paired
      difference, and the outer folds in which a model that the paper lacks wins.
  detector:
    title: The beat detector
    caption: >-
      Detected against annotated beats, matched one to one within 150 ms, in the windows used.
      `in_gaps` counts the detections where the annotations pause for over 3 s; they count as false.
  records:
    title: The records
    caption: >-
      Each record's origin and sampling rate, its windows, those that the beat detector flagged
      (they stay in), and the share that all families together classify rightly, held out.
    tolerance: 0.1
  selections:
    title: Each fold's choices
    caption: >-
      What each outer fold's training people chose: the DDE candidate, the wavelet's scales and each
      family's C.
  # These are written in every run, but only a run on your own cohort shows them.
  areas:
    title: ROC area of each family
    caption: Held out, per window, with logistic regression. `planted` and `noise` are made-up controls.
    not_in: &published [demo, excerpt, full]
  diagnostics:
    title: Sensitivity and specificity
    caption: >-
      Each class against the rest, for every pipeline. A window is called the class with the highest
      score. Low and high bound a 95% interval from resampling people.
    not_in: *published
  calibration:
    title: Calibration
    caption: The share of a class among windows with like scores for it.
    not_in: *published
  added:
    title: What each family adds to the covariates
    caption: >-
      The held-out ROC area of each family together with the covariates and the site, and its gain
      over those alone.
    not_in: *published
  sites:
    title: Each site held out
    caption: >-
      Scores at each site of a classifier that was trained on the other sites' people. A site with
      one class has no ROC area.
    not_in: *published
  within_person:
    title: The difference within each person
    caption: >-
      In those with several classes: a class's held-out score in that class, less that in the
      person's other class; and the share of people in whom it is higher.
    not_in: *published
  differing_features:
    title: The features that differ
    caption: >-
      Each feature in a class against the rest, on one value a person. `share_higher` is the share of
      pairs in which the class has the higher value. `q` is `p`, corrected for the number of
      features. Nothing here allows for covariates or sites.
    not_in: *published
  equations:
    title: The chosen DDEs
    caption: The winner on everyone, and on each fold's training people.
    not_in: *published
  people:
    title: The people
    caption: A person counts once in each of their classes.
    not_in: *published
  method:
    title: The method
    caption: A paragraph to quote.
    not_in: *published
figures:
  areas:
    title: ROC area of each family
    reads: [areas.tsv, added.tsv]
    not_in: *published
  calibration:
    title: Calibration
    reads: [calibration.tsv]
    not_in: *published
  headline:
    title: Every method on held-out people
    reads: [scores.tsv, optimism.tsv]
  against_baseline:
    title: Does anything beat heart-rate variability?
    reads: [differences.tsv, scores.tsv]
  all_tasks:
    title: Every task
    reads: [scores.tsv]
  ensemble:
    title: Ensembles of DDEs, and what recurs across folds
    reads: [ensemble.tsv, ensemble_members.tsv, scores.tsv]
  optimism:
    title: How much the protocol flatters
    reads: [optimism.tsv, scores.tsv]
  controls:
    title: Shuffled labels, and one sampling rate for all
    reads: [shuffled_labels.tsv, common_rate.tsv, scores.tsv]
  window_length:
    title: Accuracy against window length
    reads: [window_length.tsv, scores.tsv]
  af_rhythm:
    title: AF patients with and without AF in the window
    reads: [af_rhythm.tsv, scores.tsv]
