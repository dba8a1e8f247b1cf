type: object
additionalProperties: false
properties:
  cohort: {type: string, minLength: 1}
  healthy: {type: string, minLength: 1}
  paper_people: {type: integer, minimum: 2, maximum: 20}
  fs_hz: {type: number, minimum: 50, maximum: 2000}
  lead: &lead {type: integer, minimum: 1}
  segment_s: &segment_s {type: number, minimum: 2, maximum: 600}
  segments: {type: integer, minimum: 1, maximum: 10000}
  scale_min: &scale {type: number, minimum: 1, maximum: 4096}
  scale_max: *scale
  scale_count: &scale_count {type: integer, minimum: 2, maximum: 512}
  wavelets: &wavelets
    type: array
    minItems: 1
    uniqueItems: true
    items: {type: string}
  rows: &rows {enum: [time, scale]}
  lag_rule: &lag_rule {enum: [positive_minimum, minimum, zero_crossing]}
  readings:
    type: array
    maxItems: 30
    items:
      type: object
      additionalProperties: false
      required: [name]
      properties:
        name: {type: string, minLength: 1, maxLength: 40}
        lead: *lead
        segment_s: *segment_s
        scale_min: *scale
        scale_max: *scale
        scale_count: *scale_count
        wavelets: *wavelets
        rows: *rows
        lag_rule: *lag_rule
  scale_choices:
    type: array
    minItems: 1
    maxItems: 10
    uniqueItems: true
    items: *scale_count
  shuffles: {type: integer, minimum: 1, maximum: 10000}
  bins: {type: integer, minimum: 2, maximum: 1024}
  max_delay_samples: {type: integer, minimum: 2, maximum: 10000}
  surrogates:
    type: object
    additionalProperties: false
    properties:
      count: {type: integer, minimum: 2, maximum: 9999}
      level: {type: number, exclusiveMinimum: 0, maximum: 0.5}
      cutoff_hz: {type: number, minimum: 0}
      iterations: {type: integer, minimum: 1, maximum: 10000}
  false_neighbours:
    type: object
    additionalProperties: false
    properties:
      max_dimension: {type: integer, minimum: 3, maximum: 20}
      window_samples: {type: integer, minimum: 0}
      ratio: {type: number, exclusiveMinimum: 0}
      size: {type: number, exclusiveMinimum: 0}
      threshold: {type: number, minimum: 0, exclusiveMaximum: 1}
