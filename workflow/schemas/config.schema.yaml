# Each study's section is in <study>.schema.yaml. config.yaml says what the settings mean.
type: object
additionalProperties: false
properties:
  dataset: {type: string}
  studies: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
  seed: {type: integer, minimum: 0}
  cohort: {type: string, minLength: 1}
  max_left_out_share: {type: number, minimum: 0, maximum: 1}
  batch_hours: {type: number, exclusiveMinimum: 0}
  windows:
    type: object
    additionalProperties: false
    properties:
      fs_hz: {type: number, minimum: 100, maximum: 2000}
      length_s:
        {type: [number, string], minimum: 10, maximum: 3600, pattern: ^whole$,
         description: a number of seconds or `whole`}
      train_every_s: {type: number, exclusiveMinimum: 0}
      leads: {type: [integer, "null"], minimum: 1}
  validation:
    type: object
    additionalProperties: false
    properties:
      splits: {type: integer, minimum: 1, maximum: 10000}
      train_share: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      outer_folds: {type: integer, minimum: 3, maximum: 50}
      inner_splits: {type: integer, minimum: 1, maximum: 10000}
      bootstrap: {type: integer, minimum: 100, maximum: 100000}
  boosting:
    type: object
    additionalProperties: false
    properties:
      rounds: {type: integer, minimum: 1, maximum: 10000}
      learning_rate: {type: number, exclusiveMinimum: 0, maximum: 1}
      leaves: {type: integer, minimum: 2, maximum: 1000}
      rows_per_leaf: {type: integer, minimum: 1}
      l2_penalty: {type: number, minimum: 0}
      column_share: {type: number, exclusiveMinimum: 0, maximum: 1}
  source: {type: [string, array], minLength: 1, minItems: 1, items: {type: string, minLength: 1}}
  data_dir: {type: string, minLength: 1}
  download:
    type: object
    additionalProperties: false
    properties:
      timeout_s: {type: number, exclusiveMinimum: 0}
      attempts: {type: integer, minimum: 1, maximum: 10}
      outage_s: {type: number, minimum: 0}
  simulation:
    type: object
    additionalProperties: false
    properties:
      seed: {type: integer, minimum: 0}
      duration_s: {type: number, minimum: 10, maximum: 604800}
  figures:
    type: object
    additionalProperties: false
    properties:
      dpi: {type: integer, minimum: 30, maximum: 1200}
      captions: {type: boolean}
  verify:
    type: object
    additionalProperties: false
    properties:
      relative: {type: number, minimum: 0}
      absolute: {type: number, minimum: 0}
