order: 0
title: All methods compared
source: This project's own comparison, on the cohort of the DDE study
builds_on: [dde]
summary: >-
  Each paper used its own recordings and its own way of scoring, so their figures cannot be set side
  by side. Here every method gets the same people and the same stretches of ECG, and is scored only
  on people who played no part in choosing or training it. Plain heart-rate variability is the
  baseline to beat.

  Several controls ask whether the scores reflect the heart. One doubt they cannot remove: where each
  class comes from its own database, recorder and age group, as in the PhysioNet cohort, a method
  may be recognising those.
# A logistic fit can tip a window on another processor, hence the tolerances.
tables:
  claims:
    title: Claims
    caption: >-
      The comparison's goal, questions and controls. They are this project's own, and no paper's,
      so "reproduced" means that the statement holds. Only the goal's figure is a published one.
    unverified: [held_out]
  scores:
    title: Every score
    caption: >-
      Nested kappa, balanced accuracy and ROC area of every family, classifier and task, per window
      and per person (the mean of their windows' outputs). Low and high bound a 95% interval from
      resampling people. Gradient boosting takes part only in the task of all classes.
    tolerance: 0.02
  differences:
    title: Differences between the methods
    caption: >-
      Each family's nested scores less each other's, with the same classifier, and 95% intervals
      from resampling the same people for both. They are not corrected for their number.
    tolerance: 0.02
  confusion:
    title: Confusion matrices
    caption: Windows by actual and predicted class, nested, when all classes are told apart at once.
    tolerance: 2
  optimism:
    title: Three ways of scoring
    caption: >-
      Kappa of the least-squares classifier: as published; the paper's way (mean weights of all
      splits, applied to all windows); held out after the DDE candidate was chosen on everyone; and
      nested, with a 95% interval.
  shuffled_labels:
    title: Shuffled labels
    caption: >-
      Nested kappa when people exchange their labels, over several shuffles, beside that of the true
      labels. The DDE search and the tuning are repeated for each, on `inner_splits` splits a fold.
    tolerance: 0.02
  common_rate:
    title: One sampling rate for all
    caption: >-
      Nested scores per window when every record first passes through one sampling rate, and the
      change in kappa from the main comparison, paired by person. The DDE search is repeated.
    tolerance: 0.02
  window_length:
    title: Shorter windows
    caption: >-
      Nested scores per window when only the start of each window is used, and the change in kappa
      from the whole window, paired by person. The DDE search is repeated at each length.
    tolerance: 0.02
  af_rhythm:
    title: Windows with and without AF
    caption: >-
      The AF patients' windows, split by whether the rhythm annotations show any AF in them: the
      share that is called AF (recall), and kappa with these as the only AF windows. Nothing is
      trained again.
    tolerance: 0.02
  models:
    title: The paper's 55 DDE models against all 69
    caption: >-
      Nested kappa of the DDE search among the paper's 55 models and among all 69, their paired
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
      (they stay in), and the share that all families together classify rightly, nested.
    tolerance: 0.1
  selections:
    title: Each fold's choices
    caption: What each outer fold's training people chose, the DDE candidate and each family's C.
figures:
  headline:
    title: Every method on people it never saw
    reads: [scores.tsv, optimism.tsv]
  against_baseline:
    title: Does anything beat heart-rate variability?
    reads: [differences.tsv, scores.tsv]
  all_tasks:
    title: Every task
    reads: [scores.tsv]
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
