# Every setting, with the papers' values. workflow/datasets/<dataset>.yaml changes a few of them;
# --configfile FILE and --config KEY=VALUE override both.

# demo (simulated, offline), excerpt (real, about 270 MB) or full (real, whole records).
# Giving your own `cohort` makes it `own`.
dataset: demo
# The studies that the default target, the report, `publish` and `verify` cover. There are also
# ptbxl, which fetches 536 MB, and autoencoder, which needs PyTorch.
studies: [rhythm, compare, dde, ode, ordinal, bispectrum, wavelet, tissue]
# Where this run's results go; null for results/<dataset>. Runs with other settings can stand side
# by side in folders of their own. It starts from the run's directory.
results_dir: null
# Every split and random draw of the studies derives from this.
seed: 2013
# The people to classify: a table in workflow/cohorts/, or the path of your own.
cohort: three-class-full
# What that table calls its columns. See docs/cohort.md.
columns:
  # The recording's path,
  file: file
  # its person,
  subject: subject
  # and its class. A list of yes-or-no columns gives a task and a model for each.
  label: label
  # The hospital or the recorder. Each is held out in turn.
  site: null
  # Numbers or categories, such as [age, sex]. With the site, they are a baseline to beat.
  covariates: []
  # Folds of people, to use in place of random ones.
  fold: null
# Your own files that cannot be read, or give no window, are listed and left out. If they are more
# than this share of the cohort, the run stops before the heavy work.
max_left_out_share: 0.2
# A job takes up to this many hours of records, counting 10 min extra for each. It changes no result.
batch_hours: 250

# How the cohort's records are cut into windows.
windows:
  # Every record is resampled to this rate. Delays are in its samples.
  fs_hz: 250
  # Windows do not overlap. `whole` makes one window of each row of the cohort, whatever its length.
  length_s: 300
  # Train on one window in this much time. All windows are tested.
  train_every_s: 1200
  # Use this many leads of each record, from the first; or those in a list of names; null for all.
  leads: null

# How the cohort's people are split. An own cohort of many people or many leads has lower defaults
# here and in `compare`: see workflow/datasets/own-sizes/.
validation:
  # Random splits, in which each person is tested equally often.
  splits: 300
  # The share of each class that a split trains on.
  train_share: 0.6667
  # Nested validation tests everyone once, in this many folds,
  outer_folds: 5
  # and repeats all selection on this many splits of each fold's training people.
  inner_splits: 100
  # Resamples of the people, for 95% intervals.
  bootstrap: 2000
  # With `columns.fold`: the only fold to test on, or null for each in turn;
  test_fold: null
  # a fold to make every choice on, in place of the inner splits;
  tuning_fold: null
  # and folds whose records are not used at all.
  left_out_folds: []

# Gradient-boosted trees, in the comparison and the rhythm study. Nothing in a run tunes these.
boosting:
  # Each round adds a tree for each class,
  rounds: 130
  # scaled by this.
  learning_rate: 0.07
  # The most leaves of a tree.
  leaves: 14
  # The fewest windows in a leaf; at most a tenth of those trained on.
  rows_per_leaf: 20
  # The penalty on the square of a leaf's value.
  l2_penalty: 3
  # The share of the features that a split may choose from.
  column_share: 0.2

# Where PhysioNet's files are: a URL or a folder that holds <database>/<version>/<file>. A list
# of them is tried in order, for each file.
source: https://physionet.org/files
# Where fetched files are kept, for all studies and data sets. It starts from the run's directory.
data_dir: data
download:
  # How long a server may take to connect, or stay silent.
  timeout_s: 30
  # Attempts at a file that bring nothing new, before giving up.
  attempts: 3
  # Once a server has answered, an outage or throttling of up to this long is waited out.
  outage_s: 600

simulation:
  # The demo's people. It is apart from `seed`, so that new splits do not change the data.
  seed: 1
  # Length of each simulated record.
  duration_s: 1200

figures:
  # Resolution of PNG files.
  dpi: 150
  # Draw the caption under the figure. It is in the file's metadata either way.
  captions: true
  # The width of every figure, such as 85 or 180 for one or two columns; null for each one's own.
  width_mm: null
  # A Matplotlib style file, for fonts, their size and the width of lines.
  style: null

verify:
  # A number agrees with the published one if it is within this share of it,
  relative: 1.0e-4
  # or within this distance.
  absolute: 1.0e-3

# The bank of DDEs and every other method on PTB-XL. See docs/ptbxl.md. Its DDE search takes
# `models`, `max_delay` and `criterion` from the `dde` section.
ptbxl:
  # Use only the records numbered up to this, for a trial; null for all 21,799.
  last_record: null
  # The single DDE is chosen on so many of the people of folds 1 to 9.
  search_people: 1500
  # The values of scikit-learn's C that logistic regression chooses from, on fold 9.
  costs: [0.0003, 0.001, 0.003, 0.01, 0.1]
  # Each kind of bank is drawn this many times.
  banks: 3
  # Resamples of the people, for 95% intervals.
  bootstrap: 1000
  # Jobs that share the features, and the search. It changes no result.
  shards: 8

# Every method on the 2017 PhysioNet/CinC Challenge's recordings. See docs/rhythm.md. Its DDE search
# takes `models`, `max_delay` and `criterion` from the `dde` section.
rhythm:
  # As `validation` above. Each recording counts as a person.
  validation: {splits: 3, train_share: 0.6667, outer_folds: 5, inner_splits: 3, bootstrap: 1000}
  # As in `compare`.
  logistic: {costs: [0.001, 0.01, 0.1, 1], inner_splits: 1}
  # The learning curve trains on these shares of each fold's training recordings.
  training_shares: [0.03125, 0.125, 0.5]
  # The records of other databases to test on. In one without rhythm annotations, the label `sinus`
  # stands for them.
  transfer_cohort: rhythm-transfer
  # The length of their windows.
  window_s: 30
  # How many recordings the demo simulates in place of the Challenge's.
  simulated_recordings: 96
  # Jobs that share the features, and the search. It changes no result.
  shards: 4

dde:
  # Stretches in which AF or VF begins, for the figure of time courses. See docs/dda.md.
  onset_cohorts: [ordinal-onsets, vf-onsets]
  # paper (the 55 of Tables II and III), all (the 69 distinct models of up to three terms), or a
  # list of their numbers, such as [18, 46].
  models: paper
  # Delays run from 1 to this many samples.
  max_delay: 50
  # Choose the candidate with the highest mean, or minimum, kappa on the splits' test people.
  criterion: mean
  # Other readings, for sensitivity.tsv. Each repeats the search for the task of all classes. Our
  # own derivative is `averaged`.
  alternatives:
    - {derivative: central}
    - {derivative: five-point}
    - {max_delay: 25}
    - {max_delay: 100}
    - {criterion: minimum}
  # Choose on a random part of this many people, if there are more. null searches on everyone.
  search_people: null
  # 1 is the paper's single winner. With more, the comparison and the rhythm study also score the
  # mean of this many good candidates, spread over models and delays.
  ensemble_size: 1
  # The control of the paper's claims: how often to repeat the study with shuffled labels.
  shuffles: 5
  # Jobs that share the search. It changes no result.
  shards: 8

# Li and Xiong: a second-order ODE for each QRS complex. See docs/ode.md.
ode:
  # The paper's 19 records. Beats carry the classes here, so the table's labels are not used.
  cohort: qrs-mitdb
  labels:
    # The lead to use. A record without it gives its first lead.
    lead: MLII
    # The annotations that count as normal. Every other beat is abnormal.
    normal_symbols: ["N"]
  # Our reading of what the paper leaves open.
  reading:
    # zero-phase or causal (Butterworth), pan-tompkins, pan-tompkins-unscaled or none.
    filter: zero-phase
    # The Butterworth filter's band, which is the paper's,
    band_hz: [5, 12]
    # and its order.
    order: 2
    # How far a beat reaches before and after its annotation.
    window_s: [0.05, 0.05]
  fitting:
    # Between the knots of the cubic B-splines, as in the paper.
    knot_spacing_s: 0.012
    # The time within which w0(t) and w1(t) are kept from changing. The paper has no such penalty.
    stiffness_s: 0.012
    # The iteration stops at this relative change in the coefficients,
    tolerance: 1.0e-6
    # or, unconverged, after this many rounds.
    max_rounds: 1000
  # Beats of each class and record whose equations are solved, to see how well they fit.
  traced_beats: 10
  classifiers:
    # Stratified folds within each record. The paper does not say how it split the beats.
    folds: 5
    # Random beats of each other person to train on, when one person is held out.
    training_beats_per_person: 300
    # C of both RBF SVMs. It is LIBSVM's default, as is their gamma.
    svm_cost: 1
    # Functional principal components of w0(t), and as many of w1(t).
    components: 3
    # The middle layer of the paper's 16-4-1 network,
    hidden_units: 4
    # and the most L-BFGS steps that train it.
    network_iterations: 200
  # The beats of Figures 1 to 6.
  examples:
    # Their record, as database/record.
    record: mitdb/208
    # Which of its normal beats, from 1,
    normal: 153
    # and which of its abnormal ones.
    abnormal: 50
    # Length of the step and impulse responses.
    response_s: 2
    # The centred windows over which this record's w0 is compared with the paper's.
    half_windows_s: [0.025, 0.0375, 0.05, 0.075, 0.1, 0.15]
  # Other readings, for sensitivity.tsv. Each changes `reading` and reruns every classifier.
  alternatives:
    - {window_s: [0.025, 0.025]}
    - {window_s: [0.1, 0.1]}
    - {window_s: [0.07, 0.03]}
    - {window_s: [0.03, 0.07]}
    - {order: 4}
    - {filter: causal}
    - {filter: pan-tompkins}
    - {filter: pan-tompkins-unscaled}
    - {filter: none}

ordinal:
  # The lecture's experiment: one class labelled CHF, and one of controls.
  cohort: ordinal-matched
  # Cohorts on which its rules are tried unchanged. The claims use the last.
  transfer_cohorts: [ordinal-chfdb-nsrdb, ordinal-chf2db-nsr2db]
  rr:
    # A longer interval is a gap in the annotation, with or without the filter.
    gap_s: 10
    # Everything is reported on each record's own grid, and with all beats moved to this one.
    common_grid_hz: 128
    # The artefact filter, which is ours. It keeps an interval within these limits,
    filter:
      shortest_s: 0.3
      longest_s: 2.0
      # and within this share of the median of itself and so many neighbours on each side.
      tolerance: 0.2
      neighbours: 5
    # Lags L and lengths W of the features. Those in the lecture's tables are always added.
    lags: [1, 2, 3, 4, 5]
    lengths: [3, 4, 5]
    # Bin width for the Shannon entropy of the intervals: four steps at 128 Hz.
    shannon_bin_s: 0.03125
    # How often equal intervals are put in a random order. The claims use the mean of these draws.
    tie_draws: 5
  # Features for the linear SVM. The best ordinal with the best conventional one is always added.
  pairs:
    - ["perm(3,4,3)", "perm(4,5,109)"]
    - ["perm(3,4,3)", "sdNN"]
    - ["sdNN", "VLF"]
  # The SVM's penalty C on standardised features; large, as the lecture maximises the margin.
  svm_penalty: 100
  # How often the labels are shuffled, for the claims' negative control.
  shuffles: 10
  ecg:
    # Stretches in which AF begins. The figure shows the first.
    cohort: ordinal-onsets
    # The sliding window (the lecture's), and our word length and lag.
    window_s: 0.5
    length: 4
    lag_s: 0.008
    # How much ECG to compare on each side of the onset.
    around_s: 15
  vf:
    # Stretches in which ventricular fibrillation begins. Window and words are those of `ecg`.
    cohort: vf-onsets
    # How much ECG to compare on each side. The test of fluctuation uses what follows the onset.
    around_s: 30
  # The lecture gives no parameters for its Rössler systems.
  roessler:
    # Their angular frequencies are 1 plus and 1 minus this.
    detuning: 0.015
    # Couplings are tried in equal steps from 0 to this, or to twice this if they are one-way.
    max_coupling: 0.06
    n_couplings: 25
    # Runs from random states at each coupling, and the samples of each: about 20 to a cycle.
    runs: 5
    n_samples: 60000
    # Word length, and lag in samples.
    length: 4
    lag: 5
    # How many samples ahead transfer entropy looks. The figure shows the last.
    horizons: [1, 20]

bispectrum:
  # The AF recordings with their termination classes: a table in workflow/cohorts/, or your own.
  af_cohort: af-termination
  # The normal recordings, likewise.
  normal_cohort: normal-minutes
  # Every recording is resampled to this rate (paper: 128).
  fs_hz: 128
  # How much of each cohort row is read, from its start (paper: 60).
  recording_s: 60
  # Lengths of the episodes that are classified. The paper shows 1 s, and does not say what it
  # classifies. Table 1 takes the shortest and the longest; the tuned ELM takes them all.
  episodes_s: [1, 5, 15, 60]
  # The share of an FFT segment that the next one repeats (paper: not stated).
  overlap: 0.5
  # The window on each segment: rectangular, hann, hamming or blackman (paper: not stated).
  window: rectangular
  # What the paper leaves open. The first value of each list makes the base reading; the tuned
  # ELM chooses among them all inside each training half.
  readings:
    # Length of the FFT segments within an episode.
    segment_s: [1, 0.25]
    # Whose five features are used: both, first or second.
    leads: [both, first, second]
    # Of the features: log (standardised logarithms), standard, or range (-1 to 1).
    scaling: [log, standard, range]
    # Of the ELM's hidden layer (paper: tries these four, and keeps sigmoid).
    activation: [sigmoid, sine, gaussian, hard_limit]
    # Hidden neurons of the ELM.
    n_hidden: [20, 5, 10, 50, 150, 300]
  # Random halvings. Each half trains once and tests once, so there are twice as many splits.
  repeats: 10
  # Folds of a training half in which the readings are compared.
  inner_folds: 2
  # How often the negative control deals the classes out at random, and halves the data once.
  shuffles: 2
  ann:
    # Neurons in its one hidden layer, and its limit of L-BFGS steps (paper: not stated).
    n_hidden: 20
    iterations: 200
  svm:
    # The penalty on errors, with a Gaussian kernel (paper: not stated).
    c: 1

wavelet:
  # Healthy people and patients: a table in workflow/cohorts/, or your own with two classes.
  cohort: wavelet-full
  # The label of its healthy class.
  healthy: healthy
  # The paper's comparison takes this many people from the top of each class. If the table holds
  # more, everyone is compared as well.
  paper_people: 7

  # The paper states nothing from here to `lag_rule`, apart from the wavelets that it chose.
  # Every record is brought to this rate, the lower of the two databases'.
  fs_hz: 128
  # The lead, counting from 1.
  lead: 1
  # The length of a segment.
  segment_s: 30
  # Segments for each person, spread evenly. The paper's protocol uses the first.
  segments: 100
  # The transform's scales run from this many samples
  scale_min: 1
  # to this many,
  scale_max: 64
  # evenly spaced, and this many in all.
  scale_count: 64
  # Each person gets the one of these (haar, dbN, symN) whose coefficients have the least entropy.
  wavelets: [haar, db2, db3, sym2]
  # What `a` is in g(a, b) = (a - 1) N + b: time, as the paper's text has it, or scale.
  rows: time
  # "First positive minimum": positive_minimum (the first local minimum above zero), minimum (the
  # first of any sign) or zero_crossing (the last lag before the first zero).
  lag_rule: positive_minimum
  # Other readings of the paper. Each has a name, and changes any settings from `lead` to
  # `lag_rule` but `segments`. They go to separation.tsv.
  readings:
    - {name: rows are scales, rows: scale}
    - {name: "rows are scales, any minimum", rows: scale, lag_rule: minimum}
    - {name: "rows are scales, zero crossing", rows: scale, lag_rule: zero_crossing}
    - {name: db2 for all, wavelets: [db2]}
    - {name: scales 1 to 16, scale_max: 16, scale_count: 16}
    - {name: scales 1 to 32, scale_max: 32, scale_count: 32}
    - {name: scales 4 to 16, scale_min: 4, scale_max: 16, scale_count: 13}
    - {name: 10 s segments, segment_s: 10}
    - {name: second lead, lead: 2}
  # The claims use the main settings, but only this many of their scales, from the finest. The
  # training people choose among these numbers.
  scale_choices: [16, 32, 64]
  # How often the negative control deals the two groups out at random.
  shuffles: 20

  # Histogram bins for each axis of the average mutual information (AMI).
  bins: 32
  # The longest delay at which to look for the AMI's first minimum.
  max_delay_samples: 100
  surrogates:
    # For each test.
    count: 99
    # A p-value up to this rejects linearity.
    level: 0.01
    # Phases below this are kept: baseline wander, but not the heartbeat.
    cutoff_hz: 0.5
    # The most rounds of restoring the spectrum and the values.
    iterations: 100
  false_neighbours:
    # Dimensions from 1 to this are tried.
    max_dimension: 10
    # Neighbours lie more than this far apart in time.
    window_samples: 10
    # They are false if the next coordinate parts them by this many times their distance,
    ratio: 10
    # or leaves them this many standard deviations of the signal apart.
    size: 2
    # The embedding dimension is the first with at most this share of false neighbours.
    threshold: 0.01

# All methods on the people, windows and splits of the DDE study. See docs/compare.md.
compare:
  # The families of features to compare, such as [dde, hrv]; null for all.
  families: null
  # Whether dde_bank and median_beat use the signal's size in mV. Set it to false if the recordings
  # are uncalibrated, or if the classes differ in recorder.
  use_size: true
  # false skips the controls that repeat the comparison. An answer that needs one is then open.
  controls: true
  # The scores among all classes are averaged over this many partitions of the people into folds.
  partitions: 4
  logistic:
    # The values of scikit-learn's C to choose from. A smaller one is a stronger penalty.
    costs: [0.001, 0.01, 0.1, 1]
    # It is chosen on this many of each outer fold's inner splits, from the first.
    inner_splits: 3
  # The control in which people exchange their labels.
  shuffles:
    # How often that is done.
    count: 10
    # Its searches and tuning use at most this many of each outer fold's inner splits.
    inner_splits: 3
  # Another control first passes every record through this rate, the lowest in the paper's cohort.
  common_rate_hz: 128
  # Another keeps only this much of each window. Values from windows.length_s up are skipped.
  lengths_s: [10, 30, 120]
  # At least this many jobs share the computing of features. It changes no result.
  shards: 8

# The lecture gives none of this section's values. All of the study is simulated, in every data set.
tissue:
  runs:
    # Fenton-Karma in two dimensions.
    sheet:
      shape: [512, 512]  # cells along y and x
      dx: 0.025  # cm
      dt_ms: 0.1  # an unstable step is refused
      diffusion: 0.001  # cm²/ms
      shocks: 10  # random stimuli, 100 ms apart, which start the fibrillation
      settle_s: 3  # time from the first shock until filming starts
      duration_s: 30  # length of the film
      twin_s: 3  # a nudged twin runs beside the film's end, to measure chaos
      frame_ms: 10  # time between frames; it must divide 100
      pixel_cells: 4  # a pixel is the mean of a square with this many cells to its side
    # Fenton-Karma in three: z, y, x. The electrodes and four cameras stand round the z axis.
    block:
      shape: [192, 144, 144]
      dx: 0.05
      dt_ms: 0.25
      diffusion: 0.001
      shocks: 10
      settle_s: 2
      duration_s: 22
      twin_s: 2
      frame_ms: 5
      pixel_cells: 3
    # Bueno-Orovio-Cherry-Fenton, which the learners watch. Lengths are in the model's own unit.
    bueno_orovio:
      # In place of the published 0.11, 1.4506, 60 and 2.8723 ms. The first two slow the upstroke,
      # so that the grid resolves it, and the others keep the spirals breaking up.
      constants: {tau_fi: 1, tau_v_plus: 13, tau_v1: 25, tau_si: 3.6}
      shape: [240, 240]
      dx: 0.55
      dt_ms: 0.25
      diffusion: 0.2
      shocks: 15
      settle_s: 3
      duration_s: 20
      twin_s: 4
      frame_ms: 10
      pixel_cells: 2
  # Phase singularities (NPS) and filaments (NFIL).
  cores:
    threshold: 0.5  # phase is the angle of (u now, u earlier), each less this
    delay_ms: 20  # how much earlier
    every_ms: 50  # time between counts in the whole tissue
  # Entropies and counts are compared as means over windows of this length, as in the lecture.
  window_ms: 500
  ecg:
    electrodes: 360  # on the ring; every divisor of this is tried
    ring_radius: 8  # cm
    words: [[4, 2], [4, 1], [4, 5], [3, 2], [5, 2]]  # length and lag in frames; claims use the first
  cameras:
    side: 2  # D, of the D x D words of SPE
    separations: [1, 2, 4, 8, 16]  # Lx, in pixels
    shown: 4  # the Lx of the four views' figure, and of the controls on a word's order
    lag_ms: 10  # the tripod's leg in time
    noise: [0.05, 0.2, 0.3, 0.4]  # standard deviations of white noise; u spans about 0 to 1
    smoothing: 1  # NPS is also counted after a Gaussian filter this wide, in pixels and frames
  learning:
    train_share: 0.7  # of the film, from its start
    gap_s: 1  # left out between the training and the test stretch
    test_every: 5  # estimates are scored in one frame of this many
    starts: 4  # forecasts, spread over the test stretch
    forecast_s: 2  # the length of each
    error_limit: 0.5  # a forecast's horizon is where its normalised error first passes this
    # A local state is the pixels within `radius`, at each of the `delays` in frames.
    estimate: {radius: 1, delays: [0, 1, 2, 4, 8, 16]}
    forecast: {radius: 2, delays: [0, 1, 2, 4]}
    samples: 500000  # local states that the linear model and the neighbours learn from
    nearest:
      components: 12  # principal components kept of a local state
      neighbours: 4  # weighted by inverse squared distance
    echo_state:
      units: 300  # in each pixel's reservoir
      spectral_radius: 0.6  # of the recurrent weights
      input_scaling: 0.7  # size of the input weights
      least_leak: 0.1  # the units' leak rates run from this to 1
      ridge: 0.01  # penalty of the read-out
      pixels: 200  # whose histories train the read-out
      washout: 40  # frames in which a reservoir forgets its start
    input_noise: 0.04  # added to u while an echo state network learns to forecast

# The tissue study's third learner, as a target of its own. It needs PyTorch.
autoencoder:
  # Its input is u at these delays, in frames.
  delays: [0, 1, 2, 4, 8, 16]
  # Channels at each level; each has half the resolution of the one before.
  channels: [16, 32, 48]
  # The peak of Adam's one-cycle schedule.
  learning_rate: 0.003
  # Updates, of one frame each, in learning v, w and s.
  estimate_updates: 5000
  # Updates in learning to forecast, iterated over 1, 2, 4, ... frames.
  forecast_updates: [3000, 1500, 1200, 800]
