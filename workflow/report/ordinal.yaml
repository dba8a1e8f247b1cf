order: 3
title: Ordinal patterns
source: >-
  Parlitz, Time series analysis, data assimilation, and machine learning in network physiology
  (lecture)
in_short: One pattern of heart rate finds all heart failure
leads_with: ties
summary: >-
  An ordinal pattern keeps only the order of a few values, such as short, long, medium, and drops
  their sizes. Parlitz's lecture reports that the frequencies of such patterns among the intervals
  between beats tell congestive heart failure (CHF) from health, even without cleaning the intervals
  of artefacts. It also uses them to follow the complexity of the ECG, and to measure coupling
  between two signals.

  We repeat its tables beside conventional heart-rate variability, choose the pattern again without
  the person who is tested, and carry the chosen rule over to other cohorts. Many intervals are
  exactly equal, so we check how much rests on the rule for such ties. We follow the ECG's pattern
  entropy across onsets of ventricular and atrial fibrillation, and test the measures of coupling on
  simulated oscillators.
tables:
  findings:
    title: Findings
    caption: The lecture's main claim, its verdict, and the main results in words.
  claims:
    title: Claims
    caption: >-
      The lecture's statements on time series, each with its controls. Heart-rate figures are
      balanced accuracies on the common grid, with ties broken at random, unless they say otherwise.
  controls:
    title: Ties, and the claims' controls
    caption: >-
      Balanced accuracy on the common grid with ties counted as rising or broken at random, with
      shuffled labels, and with a planted difference. balanced, low and high (its 95% interval) are
      means over the random draws, and least and most their range. p is the median p-value of the
      rank test on the people tested, for features that were named beforehand.
  lecture_tables:
    title: The lecture's tables beside ours
    caption: >-
      The lecture's two tables beside ours, on the first cohort: rank-test p-value, and percent
      correct by leave-one-out. A pattern lists the rank of each value. Reading 'ranks' is ours;
      'sorting order' takes the lecture's index to number the inverse permutation. Here and in the
      next three tables, ties count as rising.
  scores:
    title: Accuracy on each cohort
    caption: >-
      Each way to choose a rule, on each cohort. 'chosen on all' is the lecture's leave-one-out,
      whose feature has seen the test person; 'held out' chooses inside each fold; 'frozen' applies
      the first cohort's rule. low and high bound the balanced accuracy at 95%; feature is the
      choice in most folds.
  ranking:
    title: The features, ranked
    caption: >-
      The ten ordinal features with the smallest p-values, and every conventional one, with their
      medians and leave-one-out accuracy. p_corrected is Bonferroni's, over all n_features.
  margins:
    title: Boundaries between the classes
    caption: >-
      Linear SVMs fitted to the whole first cohort: CHF where weight_x * x + weight_y * y + offset
      is above 0, with the margins at -1 and 1.
  series:
    title: Gaps, artefacts and ties in the RR series
    caption: >-
      The RR series, as means over people: the share of intervals that are gaps or that the filter
      removes, the share of words (L = 3, W = 4) left complete, and the share of these with a tie.
  vf_onsets:
    title: Entropy before and after an onset of ventricular fibrillation
    caption: >-
      Permutation entropy of the continuous ECG in sliding windows, in bits, before and after an
      onset of ventricular fibrillation (VF), with the share of words that hold a tie and of windows
      lost to gaps. In the demo, simulated AF stands in for VF.
  fluctuation:
    title: Fluctuation of the entropy during ventricular fibrillation
    caption: >-
      Mean and standard deviation over time of the sliding entropy after each onset, beside those of
      19 surrogates with the same values and spectrum. A signal fluctuates if its deviation is above
      all of theirs. Each lead has two controls. In the demo, simulated AF stands in for VF.
  onsets:
    title: Entropy before and after an AF onset
    caption: >-
      Permutation entropy of the continuous ECG in sliding windows, in bits, before and after an
      onset of AF, with the share of words that hold a tie and of windows lost to gaps.
  synchronisation:
    title: Synchronisation of two oscillators
    caption: >-
      Two mutually coupled Rössler systems: joint entropy and mutual information in bits, the index
      S, and the range of their phase difference in turns. Means over runs; locked counts the runs
      that never slip a turn. S_unrelated is S with the partner taken from another, uncoupled run.
  direction:
    title: Direction of coupling
    caption: >-
      Rössler systems coupled one way: symbolic transfer entropy in bits from the driver (forward)
      and to it (backward). Means over runs; correct counts the unlocked runs, and correct_locked
      the locked runs, in which forward is the larger.
figures:
  ties:
    title: How much rests on ties
    reads: [work/features.npz, controls.tsv]
  patterns:
    title: Pattern probabilities in CHF and health
    reads: [work/features.npz]
  lecture_tables:
    title: The lecture's tables beside ours
    reads: [lecture_tables.tsv]
  pairs:
    title: Pairs of features with a linear SVM
    reads: [work/features.npz, margins.tsv, scores.tsv]
  transfer:
    title: What transfers to other people
    reads: [scores.tsv, controls.tsv]
  vf_onsets:
    title: Permutation entropy of the ECG across onsets of ventricular fibrillation
    reads: [work/vf_onsets.npz]
  onset:
    title: Permutation entropy of the ECG across an AF onset
    reads: [work/onset.npz]
  roessler:
    title: Synchronisation and direction in coupled Rössler systems
    reads: [synchronisation.tsv, direction.tsv]
  portraits:
    title: Portraits of those systems, and their joint patterns
    reads: [work/portraits.npz]
