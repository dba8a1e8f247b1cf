order: -1
title: Every method on one recorder
source: >-
  This project's own study, on the training set of the 2017 PhysioNet/CinC Challenge (Clifford et
  al., Computing in Cardiology 2017)
builds_on: [dde]
in_short: On rhythm, do the five methods beat plain heart-rate variability?
leads_with: methods
summary: >-
  In the papers' data each class has its own recorder, so a method may be recognising the machine.
  Here thousands of short recordings come from one kind of hand-held device, and the Challenge's
  experts labelled them normal, atrial fibrillation (AF), other rhythm or noisy. We ask what each
  method achieves alone, what it adds to conventional features of the beats' timing and shape,
  whether it travels to other recorders, and whether it tells AF from sinus rhythm within one person.

  The recordings do not say whose they are, so one person may be on both sides of a split. The two
  known duplicates are kept together, and the tests on other databases are free of this doubt.
tables:
  findings:
    title: Findings
    caption: The main question, and the results in words.
    tolerance: {finding: 0.011}
  claims:
    title: Claims
    caption: >-
      The study's questions, and each verdict's controls. They are this project's own. All but the
      ensemble and the bank are judged with gradient boosting.
    tolerance: {held_out: 0.005, data: 0.005}
  scores:
    title: Every score on one recorder
    caption: >-
      Held-out scores of each set of features; `noise` is random numbers.
      `mean_f1` is the Challenge's score: the mean F1 of
      normal, AF and other, among all four classes. `af_kappa` and `af_area` are of classifiers
      trained on AF and normal alone. Low and high bound a 95% interval from resampling recordings.
    tolerance: 0.002
  differences:
    title: Paired differences
    caption: >-
      One set's scores less another's, with the same classifier, folds and resamples. The intervals
      are not corrected for their number.
    tolerance: 0.002
  primary:
    title: The pipeline that was named in advance
    caption: >-
      The conventional features with gradient boosting: cross-validated over all recordings; on the
      fifth that had no part in developing the features; and as controls, with shuffled labels and
      on made-up features.
  confusion:
    title: Its confusion matrix
    caption: Recordings by label and by that pipeline's held-out call.
  predictions:
    title: Its calls
    caption: Each recording's label, and that pipeline's held-out call and probabilities.
  ensemble:
    title: Ensembles of DDEs
    caption: >-
      Held-out scores of the mean output of each fold's best candidates, each with logistic
      regression, and their paired gains over the single winner.
  ensemble_members:
    title: Their members
    caption: The candidates that each fold's training recordings chose, the winner first.
  learning_curve:
    title: Learning curves
    caption: Mean F1 of gradient boosting when each fold trains on fewer recordings.
  transfer:
    title: On other databases
    caption: >-
      Classifiers trained on the Challenge alone and then frozen, on windows that are wholly AF or wholly sinus
      rhythm by their annotations. Intervals come from resampling people.
    tolerance: 0.005
  transfer_calls:
    title: What other databases' windows are called
    caption: The calls of the pipeline that was named in advance, by each window's annotated rhythm.
  within_person:
    title: Within one person
    caption: >-
      The mean and the lowest of the people's own ROC areas, AF against sinus rhythm, for gradient
      boosting that never saw them. The bank has logistic regression.
  three_class:
    title: The three-class DDE model on this recorder
    caption: >-
      The one-lead model of `cardiodyn classify`, on the first 30 s of the AF and normal recordings
      that last as long.
  three_class_calls:
    title: What that model calls the recordings
    caption: The share of each label's recordings that it calls NSR, AF and heart failure (CHF).
  selections:
    title: The DDEs that the searches chose
    caption: >-
      Each task's winner on all recordings (fold 0) and without each outer fold, with the kappa by
      which it won, on splits with balanced classes.
  slow_selections:
    title: The DDEs with long delays
    caption: The same of the search at 25 Hz, whose delays are in samples of 40 ms.
figures:
  methods:
    title: The methods side by side
    reads: [scores.tsv, transfer.tsv]
    redraw: true
    data: &both 2017 PhysioNet/CinC Challenge, and PhysioNet excerpt
  added:
    title: What each method adds
    reads: [differences.tsv, scores.tsv]
    data: &challenge 2017 PhysioNet/CinC Challenge
  ensemble:
    title: Ensembles of DDEs, and what recurs across folds
    reads: [ensemble.tsv, ensemble_members.tsv]
    data: *challenge
  within_person:
    title: AF against sinus rhythm within one person
    reads: [within_person.tsv]
    data: *both
  confusion:
    title: Confusion between the classes
    reads: [confusion.tsv, predictions.tsv]
    data: *challenge
  roc_calibration:
    title: ROC curves and calibration
    reads: [work/af_outputs.npz, predictions.tsv]
    data: *challenge
  learning_curve:
    title: Learning curves
    reads: [learning_curve.tsv]
    data: *challenge
  examples:
    title: Right and wrong calls
    reads: [work/examples.npz]
    data: *challenge
