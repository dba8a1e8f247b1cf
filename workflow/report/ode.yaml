order: 2
title: Principal differential analysis of QRS complexes
source: Li and Xiong, A Novel Statistical Method Based on Dynamic Models for Classification
in_short: An equation of the QRS complex beats a neural network
leads_with: accuracy
summary: >-
  Li and Xiong fit the equation of a damped oscillator to the QRS complex of each heartbeat. They
  use its two coefficients, with the complex's height and width, to tell normal beats from abnormal
  ones, and report that normal beats give a stable equation and abnormal beats an unstable one.

  We repeat their comparison of three classifiers within each record, and then with each person held
  out, beside height and width alone and the coefficients alone. We test the statement on stability
  on every beat, and check how far it depends on the filter and on the stretch that is fitted.
tables:
  findings:
    title: Findings
    caption: The paper's main claim, its verdict, and the main results in words.
  claims:
    title: Claims
    caption: >-
      The paper's statements, each with its criterion and controls. `reproduced` is cross-validation
      within each record, and `held_out` leaves out each person in turn.
  summary:
    title: The classifiers compared
    caption: >-
      Sensitivity, specificity and accuracy as means over the records, beside the paper's, and over
      all beats together. ODE and ODET are SVMs on constant and time-varying coefficients, NN is the
      network on Fourier coefficients, and `majority` calls the commoner class of the training beats.
      `height_width` and `w0_w1` are ODE's SVM on each half of its features. The accuracy's 95%
      interval is from resampling people; `ode_gain` is how far ODE's accuracy is above the row's,
      with Wilcoxon's one-sided p over people.
  table1:
    title: The paper's Table 1 beside ours
    caption: >-
      The paper's Table 1 beside ours, by cross-validation within each record. `normal` and
      `abnormal` count beats. `majority_rate` is the accuracy of always calling the commoner class.
  table1_held_out:
    title: Table 1 on people held out
    caption: >-
      Table 1 with each person held out in turn. `majority_rate` is the accuracy of always calling
      the class that is commoner in the other people. The paper's columns are those of its Table 1.
  stability:
    title: Stability in each record
    caption: >-
      Median w0 (1/s²) and w1 (1/s) of each class, and its share of stable beats. The paper's
      pattern holds where most normal beats are stable and most abnormal ones are not.
  sensitivity:
    title: Other filters and beat windows
    caption: >-
      The conclusions under other filters and beat windows; the first row is the study's own.
      Columns: the share of beats on which a fit did not converge, each class's median w0 (1/s²) and
      share of stable beats, the records in which the paper's pattern holds or is reversed, mean
      accuracies, and Wilcoxon's one-sided p over people that ODE is above NN.
  coefficients:
    title: The examples' coefficients
    caption: >-
      Quartiles of w0 (1/s²) and the share of stable beats in the examples' record, and the two
      examples' coefficients beside the paper's, for each filter design and centred window.
  fits:
    title: How well the equations fit
    caption: >-
      One constant equation pooled over each class of each record, with its leading eigenvalue
      (1/s). The errors belong to single beats' own fits: the median, over `traced` beats, of the
      distance from curve to beat as a share of the beat's root mean square.
  convergence:
    title: Usable beats and convergence
    caption: >-
      Annotated beats, those flagged as unusable (flat, or by a gap or an end), and for the others
      the rounds of the iteration, its last lambda and the beats on which it did not converge.
    unverified: [most_rounds_constant, most_rounds_varying]
figures:
  fig1_2_fits:
    title: Fits to a normal and an abnormal beat (Figures 1 and 2)
    reads: [work/examples.npz]
  fig3_4_step:
    title: Unit-step responses (Figures 3 and 4)
    reads: [work/examples.npz]
  fig5_6_impulse:
    title: Unit-impulse responses (Figures 5 and 6)
    reads: [work/examples.npz]
  accuracy:
    title: Accuracy within records and on people held out
    reads: [summary.tsv, table1.tsv, table1_held_out.tsv]
  stability:
    title: Stable beats in each record
    reads: [stability.tsv]
  w0_by_filter:
    title: How w0 depends on the filter and the window
    reads: [coefficients.tsv]
