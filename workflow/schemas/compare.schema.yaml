type: object
additionalProperties: false
properties:
  partitions: {type: integer, minimum: 1, maximum: 100}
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
  shuffles:
    type: object
    additionalProperties: false
    properties:
      count: {type: integer, minimum: 2, maximum: 1000}
      inner_splits: {type: integer, minimum: 1, maximum: 10000}
  common_rate_hz: {type: integer, minimum: 50, maximum: 2000}
  lengths_s:
    type: array
    uniqueItems: true
    items: {type: integer, minimum: 10, maximum: 3600}
  shards: {type: integer, minimum: 1, maximum: 1000}
