seed: 5
replications: 8
keep_series_up_to: 0
studies:
  old:
    estimand: rho
    quantiles: [0.5]
    published: {file: config/theirs.csv, replications: 50}
    processes:
      - {process: linked, vary: {rho: [0.0, 0.5]}}
    lengths: [100]
    methods:
      - {method: dcca, options: {scales: [s]}, vary: {s: [4, T/10]}}
  typed:
    processes:
      - {process: linked}
    lengths: [100]
    methods:
      - {method: kinds, options: {share: 1e1, level: 2.0, count: 3}}
