$schema: https://json-schema.org/draft/2020-12/schema
type: object
additionalProperties: false
required: [seed, replications, studies]
properties:
  seed:
    description: With a process's parameters, the length and an index, this fixes a replication.
    type: integer
    minimum: 0
  replications: &replications
    description: Replications per cell. A study can set its own.
    type: integer
    minimum: 5
    maximum: 1000000
  chunk_points:
    description: Length x replications per job, at 16 bytes of memory or disk each. It changes no result.
    type: integer
    minimum: 1
    maximum: 50000000
    default: 20000000
  keep_series_up_to: &keep
    description: Series longer than this are not kept. The job that fits them draws them.
    type: integer
    default: 5000
    minimum: 0
  definitions:
    description: A place for YAML anchors that several studies share. Nothing else reads it.
    type: [array, object]
  studies:
    description: Each study is processes x lengths x methods, and gets a table and a figure.
    type: object
    propertyNames: &name
      description: a lower-case letter, then up to 59 lower-case letters, digits, - or _
      type: string
      pattern: ^[a-z][a-z0-9_-]{0,59}$
    additionalProperties:
      type: object
      additionalProperties: false
      required: [processes, lengths, methods]
      properties:
        title: &text {type: string, minLength: 1}
        replications: *replications
        keep_series_up_to: *keep
        layout:
          description: >-
            Of the .md and .tex tables. `paper` has lengths and settings down and processes across,
            and is the default for the studies dcca, hxa and dmca. `long` has a row per cell.
          enum: [long, paper]
        headings:
          description: Other words for names and measures, in tables and on axes.
          remedy: "write it as {length: Sample size, rejected: Power}"
          type: object
          propertyNames: *text
          additionalProperties: *text
        table:
          description: >-
            What the .md and .tex tables show, or a list of such tables. The layout decides what is
            left out here.
          remedy: "write it as {rows: [length], columns: [label], measures: [bias, sd]}"
          type: [object, array]
          items: {$ref: "#/properties/studies/additionalProperties/properties/table", type: object}
          additionalProperties: false
          properties:
            name: *name
            title: *text
            bare:
              description: The .tex file is one tabular, with no float, caption or note.
              remedy: write true or false
              type: boolean
            rows: &names
              description: >-
                Outermost first. A name is process, label, length, anything varied, or setting for
                whatever each method varies.
              remedy: list each name once, as in [length, label]
              type: array
              uniqueItems: true
              items: *text
            columns: *names
            measures: &measures
              description: Ours, or the name of a file in your measures/.
              remedy: list each measure once, as in [bias, sd]
              type: array
              minItems: 1
              uniqueItems: true
              items: *text
            digits:
              description: Decimals of every value and error.
              type: integer
              minimum: 0
              maximum: 12
            errors:
              description: Each Monte Carlo error in parentheses, with its value.
              remedy: write true or false
              type: boolean
        figure:
          description: >-
            What the figure shows, or a list of such figures. What is left out here is chosen from
            what is varied.
          remedy: "write it as {x: length, lines: [label], measures: [bias, sd]}"
          type: [object, array]
          items: {$ref: "#/properties/studies/additionalProperties/properties/figure", type: object}
          additionalProperties: false
          properties:
            name: *name
            title: *text
            width:
              description: The printed width, in centimetres.
              remedy: give the printed width in centimetres, from 5 to 100
              type: number
              minimum: 5
              maximum: 100
              default: 16
            x:
              remedy: "give one name or truth, as in x: length"
              <<: *text
            lines: *names
            panels: *names
            measures: *measures
            band:
              description: Two of the study's quantiles, which are shaded around each line.
              remedy: give two of the study's quantiles, as in [0.025, 0.975]
              type: array
              minItems: 2
              maxItems: 2
              uniqueItems: true
              items: {type: number}
            log:
              description: The logarithmic axes. All others are then linear.
              remedy: list x or measures, as in [x, mse]
              type: array
              uniqueItems: true
              items: *text
        estimand:
          description: >-
            What the study scores: h_rho, the default; h_x, h_y or h_xy; rho, at each cell's one
            scale; or an extra's name.
          <<: *text
        quantiles:
          description: Adds these quantiles of the estimates, with their Monte Carlo errors.
          remedy: list each probability once, as in [0.025, 0.975]
          type: array
          uniqueItems: true
          items:
            remedy: give probabilities, as in [0.025, 0.975]
            type: number
            exclusiveMinimum: 0
            exclusiveMaximum: 1
        published:
          description: A CSV file of published results, which the study is compared with.
          remedy: "write it as {file: theirs.csv, replications: 1000}"
          type: object
          additionalProperties: false
          required: [file, replications]
          properties:
            file: *text
            replications:
              description: Those behind each published value.
              type: integer
              minimum: 2
        exponents:
          description: Summarise these beside the estimand.
          type: array
          uniqueItems: true
          items: {enum: [h_rho, h_x, h_y, h_xy]}
        baseline:
          description: >-
            The label of the method whose MSE the others are compared with. If it is varied, add the
            value, as in {label: dmca, widest: 21}.
          type: [string, object]
          required: [label]
        lengths: &lengths
          description: Points per series.
          type: array
          minItems: 1
          uniqueItems: true
          items: {type: integer, minimum: 4, maximum: 10000000}
        processes:
          type: array
          minItems: 1
          items:
            type: object
            additionalProperties: false
            required: [process]
            properties:
              process:
                description: The name of a file in your processes/, or in src/plcoherency/processes.
                type: string
              label: *text
              parameters:
                description: Keyword arguments of the process.
                type: object
                propertyNames: &keyword {type: string, minLength: 1}
              vary:
                description: Parameters, or names used in a list, with their values. Every combination is run.
                type: object
                propertyNames: *keyword
                additionalProperties: &values
                  remedy: list each value once, as in [1, 2]
                  type: array
                  minItems: 1
                  uniqueItems: true
              files: &files
                description: Files or folders that it uses, where the workflow cannot see that.
                remedy: write a list, as in [methods/fit.R]
                type: array
                items: *text
              lengths: &subset
                <<: *lengths
                description: Limits this entry to some of the study's lengths.
        methods:
          type: array
          minItems: 1
          items:
            type: object
            additionalProperties: false
            required: [method]
            properties:
              method:
                description: The name of a file in your methods/, or in src/plcoherency/methods.
                type: string
              label: *text
              options:
                description: Keyword arguments of the method. A number can be a form like T^0.6.
                type: object
                propertyNames: *keyword
                properties:
                  scales: &scales
                    description: A list of scales, or a range.
                    remedy: "write a list such as [4, s, T/10], or a range such as {from: 4, to: 64}"
                    type: [array, object]
                    items: &scale
                      description: A whole number, a name in `vary`, or a form like T/5 or 2*T^0.5.
                      remedy: give a whole number, a name in `vary`, or a form such as T/5
                      type: [integer, string]
                    additionalProperties: false
                    required: [from, to]
                    properties:
                      from: *scale
                      to: *scale
                      step:
                        description: The step between scales; 1 if neither it nor count is given.
                        type: integer
                        minimum: 1
                      count:
                        description: So many log-spaced scales, less those that round alike.
                        type: integer
                        minimum: 2
                        maximum: 100000
                      odd:
                        description: Round log-spaced scales to odd numbers, for centred DMCA.
                        type: boolean
              vary:
                description: >-
                  Options, or names used in the scales or another list, with a list of values each; every
                  combination is run.
                type: object
                propertyNames: *keyword
                properties:
                  scales:
                    <<: *values
                    items: {if: {type: object}, then: *scales}
                additionalProperties: *values
              clip:
                description: Limits [low, high] applied to the estimates before they are summarised.
                type: array
                minItems: 2
                maxItems: 2
                items: {type: number}
              files: *files
              replications_per_job:
                description: Gives each of the entry's cells jobs of its own, of so many fits.
                type: integer
                minimum: 1
              lengths: *subset
  surrogates:
    description: Checks the significance band's level on independent mixed-ARFIMA series.
    type: object
    additionalProperties: false
    required: [length, count, d]
    properties:
      length: {type: integer, minimum: 100, maximum: 100000}
      count:
        description: Surrogates per replication.
        type: integer
        minimum: 19
        maximum: 9999
      d: &memory
        type: array
        minItems: 4
        maxItems: 4
        items: {type: number, exclusiveMinimum: -0.5, exclusiveMaximum: 0.5}
  intervals:
    description: Checks the coverage of rho_interval on mixed-ARFIMA series at correlation 0.9.
    type: object
    additionalProperties: false
    required: [length, d, student_df]
    properties:
      length: {type: integer, minimum: 200, maximum: 100000}
      d: *memory
      student_df:
        description: Degrees of freedom of the heavy-tailed innovations.
        type: number
        exclusiveMinimum: 2
  datasets:
    description: Pairs of real series. The keys are the flags of `plcoherency estimate`.
    type: object
    propertyNames: *name
    additionalProperties:
      type: object
      additionalProperties: false
      required: [files]
      properties:
        title: *text
        files: {type: array, minItems: 1, maxItems: 2, items: *text}
        columns: {type: array, minItems: 2, maxItems: 2, items: {type: [string, integer]}}
        transform:
          description: One for both series, or one for each, as in [abs-log-return, log].
          remedy: give one or two of none, diff, log, log-return and abs-log-return
          type: [string, array]
          pattern: ^(none|diff|log|log-return|abs-log-return)(,(none|diff|log|log-return|abs-log-return))?$
          minItems: 1
          maxItems: 2
          items: {enum: [none, diff, log, log-return, abs-log-return]}
        method: {type: array, minItems: 1, items: *text}
        scales:
          description: Such as ["dcca=10:500:10"]. Quote them, or YAML reads 10:50 as a time.
          type: array
          items: *text
        options:
          description: "Keyword arguments by method, such as {mine: {bands: 8}}."
          type: object
          additionalProperties:
            remedy: "put options under the method's name, as in {mine: {bands: 8}}"
            type: object
            propertyNames: *keyword
            properties:
              scales: {type: array, items: {type: integer}}
        bandwidth: {type: integer, minimum: 2}
        short_run: {type: boolean}
        weighted: {type: boolean}
        no_surrogates: {type: boolean}
        remove_cycle:
          description: A period in steps, or a list of periods.
          type: [number, array]
          items: {type: number}
        na_value: {type: array, items: {type: [string, number]}}
        decimal: {enum: [point, comma]}
        delimiter: *text
        encoding: *text
        skip_lines: {type: integer, minimum: 0}
        sheet: {type: [string, integer]}
        where:
          description: Such as Country=France, or a list of such conditions.
          type: [string, array]
          pattern: "="
          items: {type: string, pattern: "="}
        resample: {enum: [last, mean, sum, none]}
        stamps: {enum: [start, end]}
        date_column:
          description: One column, or a list such as [year, month, day].
          type: [string, integer, array]
          items: {type: [string, integer]}
        date_order: {enum: [dmy, mdy]}
        ignore_dates: {type: boolean}
