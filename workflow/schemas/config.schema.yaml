$schema: "https://json-schema.org/draft/2020-12/schema"
type: object
additionalProperties: false
$defs:
  seed: {type: integer, minimum: 0}
  positive: {type: number, exclusiveMinimum: 0}
  list: {type: array, minItems: 1, uniqueItems: true}
  name: {type: string, pattern: "^[A-Za-z0-9][A-Za-z0-9_.-]*$"}
  paths: {anyOf: [{type: string}, {$ref: "#/$defs/list", items: {type: string}}]}
  hash: {type: string, pattern: "^[0-9a-fA-F]{64}$"}
  generate: {type: object, required: [kind], properties: {kind: {$ref: "#/$defs/generator"}}}
  # workflow/lib/plumbing/config.py adds the rest, from the options that the library declares.
properties:
  networks:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      if: {required: [generate]}
      then: {propertyNames: {not: {const: path}}}
      else: {required: [path]}
      properties:
        path: {$ref: "#/$defs/paths"}
        generate: {$ref: "#/$defs/generate"}
        read: {$ref: "#/$defs/read"}
        shards: {type: integer, minimum: 1, maximum: 32}
        sampling: {$ref: "#/$defs/sampling"}
        analysis: {$ref: "#/$defs/analysis"}
        output: {$ref: "#/$defs/output"}
  studies:
    type: object
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      if: {not: {required: [sheet]}}
      then: {required: [inputs], properties: {inputs: {minProperties: 1}}}
      properties:
        sheet: {type: string}
        inputs:
          type: object
          propertyNames: {$ref: "#/$defs/name"}
          additionalProperties:
            type: object
            additionalProperties: false
            if: {required: [generate]}
            then: {propertyNames: {enum: [generate, read, labels, sampling, analysis]}}
            else: {required: [path]}
            properties:
              path: {$ref: "#/$defs/paths"}
              read: {$ref: "#/$defs/read"}
              component: {enum: [all, largest]}
              where: {type: object, additionalProperties: {type: [string, integer]}}
              generate: {$ref: "#/$defs/generate"}
              labels: {type: string}
              data_source: {type: string}
              credit: {type: string}
              sha256: {$ref: "#/$defs/hash"}
              labels_sha256: {$ref: "#/$defs/hash"}
              sampling: {$ref: "#/$defs/study_sampling"}
              analysis: {$ref: "#/$defs/study_analysis"}
        steps:
          $ref: "#/$defs/list"
          items: {if: {const: exact}, else: {type: integer, minimum: 0}}
        seeds:
          if: {type: object}
          then:
            additionalProperties: false
            required: [count]
            properties: {first: {$ref: "#/$defs/seed"}, count: {type: integer, minimum: 1}}
          else: {$ref: "#/$defs/list", items: {$ref: "#/$defs/seed"}}
        measures: {$ref: "#/$defs/list", items: {$ref: "#/$defs/measure"}}
        methods:
          if: {type: object}
          then: {minProperties: 1, additionalProperties: {$ref: "#/$defs/variant"}}
          else: {$ref: "#/$defs/list", items: {$ref: "#/$defs/method"}}
        sampling: {$ref: "#/$defs/study_sampling"}
        analysis: {$ref: "#/$defs/study_analysis"}
  paper:
    type: object
    additionalProperties: false
    required: [seeds, steps, barbell, wheel, false_module, table1_steps]
    properties:
      seeds: {$ref: "#/$defs/list", items: {$ref: "#/$defs/seed"}}
      steps: {$ref: "#/$defs/list", minItems: 2, items: {type: integer, minimum: 100}}
      barbell:
        type: object
        additionalProperties: false
        required: ["n", epsilon, epsilons]
        properties:
          "n": {type: integer, minimum: 3}
          epsilon: {$ref: "#/$defs/positive"}
          epsilons: {$ref: "#/$defs/list", items: {$ref: "#/$defs/positive"}}
      wheel:
        type: object
        additionalProperties: false
        required: [sizes, p, curve_points]
        properties:
          sizes:
            description: The paper's claims are about n = 10, so that size must be there.
            $ref: "#/$defs/list"
            items: {type: integer, minimum: 6, multipleOf: 2}
            contains: {const: 10}
          p:
            $ref: "#/$defs/list"
            items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}
          limit_sizes: {$ref: "#/$defs/list", items: {type: integer, minimum: 6, multipleOf: 2}}
          curve_points: {type: integer, minimum: 2}
      false_module:
        type: object
        additionalProperties: false
        required: [size]
        properties:
          size: {type: integer, minimum: 4, maximum: 5}
      table1_steps: {type: integer, minimum: 100000}
