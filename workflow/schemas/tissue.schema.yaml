type: object
additionalProperties: false
properties:
  runs:
    type: object
    additionalProperties: false
    properties:
      sheet: &run
        type: object
        additionalProperties: false
        properties: &grid
          shape:
            {type: array, minItems: 2, maxItems: 3, items: {type: integer, minimum: 4, maximum: 8192}}
          dx: &positive {type: number, exclusiveMinimum: 0}
          dt_ms: *positive
          diffusion: *positive
          shocks: {type: integer, minimum: 1, maximum: 100}
          settle_s: {type: number, minimum: 0, maximum: 600}
          duration_s: {type: number, minimum: 1, maximum: 3600}
          twin_s: {type: number, minimum: 0.5}
          frame_ms: {type: number, minimum: 0.5, maximum: 50}
          pixel_cells: &count {type: integer, minimum: 1}
      block: *run
      bueno_orovio:
        type: object
        additionalProperties: false
        properties:
          <<: *grid
          constants:
            type: object
            additionalProperties: false
            properties:
              {tau_fi: *positive, tau_v_plus: *positive, tau_v1: *positive, tau_si: *positive}
  cores:
    type: object
    additionalProperties: false
    properties:
      threshold: &share {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
      delay_ms: &short {type: number, exclusiveMinimum: 0, maximum: 100}
      every_ms: *short
  window_ms: {type: number, minimum: 100}
  ecg:
    type: object
    additionalProperties: false
    properties:
      electrodes: {type: integer, minimum: 2, maximum: 360}
      ring_radius: *positive
      words:
        type: array
        minItems: 1
        uniqueItems: true
        items: {type: array, minItems: 2, maxItems: 2, items: *count}
  cameras:
    type: object
    additionalProperties: false
    properties:
      side: {type: integer, minimum: 2, maximum: 3}
      separations: {type: array, minItems: 1, maxItems: 8, uniqueItems: true, items: *count}
      shown: *count
      lag_ms: *short
      noise: {type: array, minItems: 1, maxItems: 4, uniqueItems: true, items: *positive}
      smoothing: {type: number, exclusiveMinimum: 0, maximum: 10}
  learning:
    type: object
    additionalProperties: false
    properties:
      train_share: *share
      gap_s: {type: number, minimum: 0}
      test_every: *count
      starts: {type: integer, minimum: 1, maximum: 100}
      forecast_s: {type: number, minimum: 0.1}
      error_limit: {type: number, exclusiveMinimum: 0, maximum: 1}
      estimate: &local_state
        type: object
        additionalProperties: false
        properties:
          radius: {type: integer, minimum: 0, maximum: 10}
          delays: {type: array, minItems: 1, uniqueItems: true, items: {type: integer, minimum: 0}}
      forecast: *local_state
      samples: {type: integer, minimum: 100}
      nearest:
        type: object
        additionalProperties: false
        properties:
          components: *count
          neighbours: {type: integer, minimum: 1, maximum: 100}
      echo_state:
        type: object
        additionalProperties: false
        properties:
          units: {type: integer, minimum: 20, maximum: 5000}
          spectral_radius: *positive
          input_scaling: *positive
          least_leak: {type: number, exclusiveMinimum: 0, maximum: 1}
          ridge: *positive
          pixels: {type: integer, minimum: 2}
          washout: *count
      input_noise: {type: number, minimum: 0, maximum: 1}
