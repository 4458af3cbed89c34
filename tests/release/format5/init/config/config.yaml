# Three example studies. README.md, beside this file, lists the keys.
seed: 1
replications: 200

studies:
  qdcca:
    title: The q-dependent DCCA coefficient against DCCA
    layout: paper
    exponents: [h_x, h_xy]
    baseline: DCCA
    processes:
      - process: mixed_arfima
        parameters: {d: [0.4, 0.2, 0.2, 0.4]}
        vary: {correlation: [0.5, 0.9]}
    lengths: [500, 2000]
    methods:
      - label: DCCA
        method: dcca
        options: &scales {scales: {from: 4, to: 2*T^0.5, count: 10}}
      - label: qDCCA
        method: qdcca
        options: *scales
        vary: {q: [1, 2, 4]}

  factor:
    title: Two white noises with a common factor, where H_rho is zero
    processes:
      - {process: common_factor, vary: {loading: [0.5, 1]}}
    lengths: [1000]
    methods:
      - {method: qdcca, options: *scales, vary: {q: [1, 4]}}

  shimotsu_phillips:
    title: The local Whittle estimator, after Shimotsu and Phillips (2005)
    estimand: d
    published: {file: config/shimotsu_phillips_2005.csv, replications: 10000}
    processes:
      - process: fractional_noise
        vary: {d: [-1.7, -1.3, -0.7, -0.3, 0, 0.3, 0.7, 1.3, 1.7]}
    lengths: [500]
    methods:
      - {method: local_whittle, options: {frequencies: T^0.65}}
