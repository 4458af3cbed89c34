# The Monte Carlo study of Kristoufek (2017): three tables and a figure.
# further.yaml has our own studies, and README.md, beside this file, lists the keys.
seed: 2017
replications: 1000

studies:
  # Detrended cross-correlation analysis, in boxes of s_min, s_min + 10, ..., T/5 points.
  dcca:
    title: Finite-sample properties of the DCCA estimator
    layout: paper
    processes:
      - process: mixed_arfima
        parameters: {d: [0.4, 0.2, 0.2, 0.4]}
        vary: {correlation: [0.1, 0.5, 0.9]}
    lengths: [500, 1000, 5000]
    methods:
      - method: dcca
        options: {scales: {from: s_min, to: T/5, step: 10}}
        vary: {s_min: [10, 20, 50]}
        lengths: [500]
      - method: dcca
        options: {scales: {from: s_min, to: T/5, step: 10}}
        vary: {s_min: [10, 50, 100]}
        lengths: [1000, 5000]

  # Height cross-correlation analysis: the mean of the fits over lags 1 to 5, ..., 1 to tau_max.
  hxa:
    title: Finite-sample properties of the HXA estimator
    layout: paper
    processes:
      - process: mixed_arfima
        parameters: {d: [0.4, 0.2, 0.2, 0.4]}
        vary: {correlation: [0.1, 0.5, 0.9]}
    lengths: [500, 1000, 5000]
    methods:
      - method: hxa
        options: {scales: {from: 1, to: tau_max}, jackknife_from: 5}
        vary: {tau_max: [20, 50, 100]}

  # Detrending moving-average cross-correlation analysis, with windows of 3, 5, ..., kappa_max.
  dmca:
    title: Finite-sample properties of the DMCA estimator
    layout: paper
    processes:
      - process: mixed_arfima
        parameters: {d: [0.4, 0.2, 0.2, 0.4]}
        vary: {correlation: [0.1, 0.5, 0.9]}
    lengths: [500, 1000, 5000]
    methods:
      - method: dmca
        options: {scales: {from: 3, to: kappa_max, step: 2}}
        vary: {kappa_max: [21, 51, 101]}

  # The figure. The paper does not list its lengths.
  convergence:
    title: Bias, variance and MSE of the three estimators by length
    processes:
      - process: mixed_arfima
        parameters: {d: [0.4, 0.2, 0.2, 0.4], correlation: 1}
    lengths: [500, 1000, 2000, 5000, 10000, 20000, 50000, 100000]
    methods:
      - {label: DCCA, method: dcca, options: {scales: {from: 10, to: T/5, step: 10}}}
      - {label: HXA, method: hxa, options: {scales: {from: 1, to: 20}}}
      - {label: DMCA, method: dmca, options: {scales: {from: 3, to: 21, step: 2}}}
