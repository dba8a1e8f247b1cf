type: object
additionalProperties: false
properties:
  af_cohort: {type: string, minLength: 1}
  normal_cohort: {type: string, minLength: 1}
  fs_hz: {type: number, minimum: 16, maximum: 1000}
  recording_s: {type: number, minimum: 1, maximum: 600}
  episodes_s:
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: number, minimum: 0.25, maximum: 600}
  overlap: {type: number, minimum: 0, maximum: 0.95}
  window: {enum: [rectangular, hann, hamming, blackman]}
  readings:
    type: object
    additionalProperties: false
    properties:
      segment_s:
        type: array
        minItems: 1
        uniqueItems: true
        items: {type: number, exclusiveMinimum: 0, maximum: 8}
      leads:
        type: array
        minItems: 1
        uniqueItems: true
        items: {enum: [both, first, second]}
      scaling:
        type: array
        minItems: 1
        uniqueItems: true
        items: {enum: [log, standard, range]}
      activation:
        type: array
        minItems: 1
        uniqueItems: true
        items: {enum: [sigmoid, sine, gaussian, hard_limit]}
      n_hidden:
        type: array
        minItems: 1
        uniqueItems: true
        items: {type: integer, minimum: 1, maximum: 5000}
  repeats: {type: integer, minimum: 1, maximum: 1000}
  inner_folds: {type: integer, minimum: 2, maximum: 20}
  shuffles: {type: integer, minimum: 1, maximum: 1000}
  ann:
    type: object
    additionalProperties: false
    properties:
      n_hidden: {type: integer, minimum: 1, maximum: 5000}
      iterations: {type: integer, minimum: 1, maximum: 100000}
  svm:
    type: object
    additionalProperties: false
    properties:
      c: {type: number, exclusiveMinimum: 0, maximum: 10000}
