order: -2
title: A bank of DDEs on twelve leads
source: >-
  This project's own study, on PTB-XL (Wagner et al., Scientific Data 7:154, 2020), with the split of
  its published benchmark (Strodthoff et al., IEEE JBHI 25:1519, 2021)
data: PTB-XL 1.0.3
builds_on: [dde]
in_short: On the waveform of twelve leads, does a bank of DDEs equal MiniRocket?
leads_with: scores
summary: >-
  A DDE describes the waveform, so here we ask about the waveform: five diagnostic classes that
  cardiologists read from ECGs of 10 s. In place of one DDE that a search chooses, a bank keeps 1,200
  random ones. Everything trains on folds 1 to 8, chooses on fold 9 and is tested on fold 10.

  The bank's design was developed on fold 9, and a few forerunners of it were scored on fold 10. The
  labels are readings of the ECG, and not diagnoses that were confirmed otherwise.
tables:
  findings:
    title: Findings
    caption: The main question, and the results in words.
    tolerance: {finding: 0.0021}
  claims:
    title: Claims
    caption: The study's questions, one claim of the DDE paper, and each verdict's controls.
    tolerance: {held_out: 0.002, data: 0.002}
  classes:
    title: The classes
    caption: Each class's records, of which one may have several classes, and why any is left out.
  scores:
    title: Every score
    caption: >-
      ROC areas on fold 10, for each class and their mean. `combined` takes the mean log odds of
      several pipelines. Low and high bound a 95% interval from resampling people.
    tolerance: 0.004
  differences:
    title: Paired differences
    caption: >-
      One pipeline's ROC area less another's, on the same resamples. The intervals are not corrected
      for their number.
    tolerance: 0.004
  contrasts:
    title: Banks that differ in one thing
    caption: >-
      The gain in ROC area with logistic regression, as the mean and as the least over pairs of banks
      with the same leads, delays and derivatives.
    tolerance: 0.002
  parts:
    title: Parts of the bank
    caption: >-
      Logistic regression on the bank's first DDEs, on those of one lead, and on those whose longest
      delay lies in one band (ms).
    tolerance: 0.002
  devices:
    title: Devices held out
    caption: >-
      The bank's mean ROC area on half of a device's people, when the device is held out and when the
      other half is seen in training. The baseline is age and sex.
    tolerance: 0.002
  equations:
    title: The DDEs that the search chose
    caption: Each class's winner, chosen on a part of folds 1 to 9 and fitted to every lead.
  times:
    title: CPU time
    caption: >-
      Milliseconds on one thread for one record's features, with its beats if they are needed. These
      are stored by benchmarks/dde_bank.py, and not measured in this run.
figures:
  scores:
    title: Every method on PTB-XL
    reads: [scores.tsv]
    redraw: true
  classes:
    title: Each class
    reads: [scores.tsv]
  gains:
    title: What adds to the median beat, and what a bank needs
    reads: [differences.tsv, contrasts.tsv]
  cost:
    title: The score against the bank's size and against CPU time
    reads: [parts.tsv, scores.tsv, times.tsv]
  leads_and_delays:
    title: Which leads and delays carry each class
    reads: [parts.tsv]
  devices:
    title: Devices held out
    reads: [devices.tsv]
