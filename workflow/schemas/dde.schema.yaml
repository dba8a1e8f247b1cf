type: object
additionalProperties: false
properties:
  onset_cohorts: {type: array, minItems: 1, uniqueItems: true, items: {type: string}}
  models: {enum: [paper, all]}
  max_delay: {type: integer, minimum: 2, maximum: 200}
  criterion: {enum: [mean, minimum]}
  ensemble_size: {type: integer, minimum: 1, maximum: 100}
  shuffles: {type: integer, minimum: 0, maximum: 100}
  shards: {type: integer, minimum: 1, maximum: 1000}
