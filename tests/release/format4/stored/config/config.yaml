seed: 4
replications: 8
keep_series_up_to: 64
studies:
  old:
    estimand: level
    quantiles: [0.5]
    published: {file: config/theirs.csv, replications: 50}
    processes:
      - {process: shifted, vary: {level: [0.0, 1.5]}}
    lengths: [64]
    methods:
      - {method: average, replications_per_job: 5, files: [config/theirs.csv]}
  weights:
    processes:
      - {process: mixed_arfima, parameters: {correlation: 1.0}}
    lengths: [200]
    methods:
      - {method: dcca, options: {order: 1.0}, vary: {weighted: [false, true]}}
