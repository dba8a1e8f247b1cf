type: object
additionalProperties: false
properties:
  cohort: {type: string, minLength: 1}
  transfer_cohorts: {type: array, minItems: 1, uniqueItems: true, items: {type: string, minLength: 1}}
  rr:
    type: object
    additionalProperties: false
    properties:
      gap_s: {type: number, minimum: 2, maximum: 3600}
      common_grid_hz: {type: number, minimum: 10, maximum: 10000}
      filter:
        type: object
        additionalProperties: false
        properties:
          shortest_s: {type: number, minimum: 0, maximum: 0.6}
          longest_s: {type: number, minimum: 1, maximum: 3600}
          tolerance: {type: number, exclusiveMinimum: 0, maximum: 10}
          neighbours: {type: integer, minimum: 1, maximum: 100}
      lags: {type: array, minItems: 1, uniqueItems: true, items: {type: integer, minimum: 1, maximum: 50}}
      # Each pattern is a feature, and length 7 would add 5,040 for every lag.
      lengths: {type: array, minItems: 1, uniqueItems: true, items: {type: integer, minimum: 2, maximum: 6}}
      shannon_bin_s: {type: number, minimum: 0.001, maximum: 1}
      tie_draws: {type: integer, minimum: 1, maximum: 100}
  pairs:
    type: array
    maxItems: 7
    uniqueItems: true
    items: {type: array, minItems: 2, maxItems: 2, uniqueItems: true, items: {type: string}}
  svm_penalty: {type: number, exclusiveMinimum: 0, maximum: 10000}
  shuffles: {type: integer, minimum: 1, maximum: 1000}
  ecg:
    type: object
    additionalProperties: false
    properties:
      cohort: {type: string, minLength: 1}
      window_s: {type: number, minimum: 0.05, maximum: 60}
      length: {type: integer, minimum: 2, maximum: 9}
      lag_s: {type: number, exclusiveMinimum: 0, maximum: 1}
      around_s: {type: number, minimum: 1, maximum: 600}
  vf:
    type: object
    additionalProperties: false
    properties:
      cohort: {type: string, minLength: 1}
      around_s: {type: number, minimum: 1, maximum: 600}
  roessler:
    type: object
    additionalProperties: false
    properties:
      detuning: {type: number, minimum: 0, maximum: 0.1}
      max_coupling: {type: number, exclusiveMinimum: 0, maximum: 1}
      n_couplings: {type: integer, minimum: 3, maximum: 200}
      runs: {type: integer, minimum: 1, maximum: 100}
      n_samples: {type: integer, minimum: 2000, maximum: 10000000}
      length: {type: integer, minimum: 2, maximum: 9}
      lag: {type: integer, minimum: 1, maximum: 100}
      horizons: {type: array, minItems: 1, uniqueItems: true, items: {type: integer, minimum: 1, maximum: 1000}}
