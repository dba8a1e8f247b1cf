type: object
additionalProperties: false
properties:
  validation:
    type: object
    additionalProperties: false
    properties:
      splits: {type: integer, minimum: 1, maximum: 10000}
      train_share: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      outer_folds: {type: integer, minimum: 3, maximum: 50}
      inner_splits: {type: integer, minimum: 1, maximum: 10000}
      bootstrap: {type: integer, minimum: 100, maximum: 100000}
  logistic:
    type: object
    additionalProperties: false
    properties:
      costs:
        type: array
        minItems: 1
        uniqueItems: true
        items: {type: number, minimum: 1.0e-6, maximum: 1000}
      inner_splits: {type: integer, minimum: 1, maximum: 10000}
  training_shares:
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: number, minimum: 0.01, exclusiveMaximum: 1}
  transfer_cohort: {type: string, minLength: 1}
  window_s: {type: number, minimum: 10, maximum: 300}
  simulated_recordings: {type: integer, minimum: 40, maximum: 8000}
  shards: {type: integer, minimum: 1, maximum: 40}
