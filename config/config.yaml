# Every key is described in workflow/schemas/config.schema.yaml; docs/extending.md has examples.
seed: 2017
replications: 1000

chunk_points: 20000000
keep_series_up_to: 5000

studies:
  # The paper's three tables and its figure.
  dcca:
    title: Finite-sample properties of the DCCA estimator
    processes: &table_processes
      - process: mixed_arfima
        parameters: &paper_memory {d: [0.4, 0.2, 0.2, 0.4]}
        vary: &table_correlations {correlation: [0.1, 0.5, 0.9]}
    lengths: &table_lengths [500, 1000, 5000]
    methods:
      - &dcca_short
        method: dcca
        options: {scales: {from: s_min, to: T/5, step: 10}}
        vary: {s_min: [10, 20, 50]}
        lengths: [500]
      - &dcca_long
        method: dcca
        options: {scales: {from: s_min, to: T/5, step: 10}}
        vary: {s_min: [10, 50, 100]}
        lengths: [1000, 5000]

  hxa:
    title: Finite-sample properties of the HXA estimator
    processes: *table_processes
    lengths: *table_lengths
    methods:
      - method: hxa
        options: {scales: {from: 1, to: tau_max}, jackknife_from: 5}
        vary: {tau_max: [20, 50, 100]}

  dmca:
    title: Finite-sample properties of the DMCA estimator
    processes: *table_processes
    lengths: *table_lengths
    methods:
      - method: dmca
        options: {scales: {from: 3, to: kappa_max, step: 2}}
        vary: {kappa_max: [21, 51, 101]}

  convergence:
    title: Bias, variance and MSE of the three estimators by length
    processes:
      - process: mixed_arfima
        parameters: {<<: *paper_memory, correlation: 1}
    lengths: [500, 1000, 2000, 5000, 10000, 20000, 50000, 100000]
    methods: &paper_methods
      - &paper_dcca {label: DCCA, method: dcca, options: {scales: {from: 10, to: T/5, step: 10}}}
      - &paper_hxa {label: HXA, method: hxa, options: {scales: {from: 1, to: 20}}}
      - &paper_dmca {label: DMCA, method: dmca, options: {scales: {from: 3, to: 21, step: 2}}}
