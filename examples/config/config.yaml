# Four example studies. README.md, beside this file, lists the keys.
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

  gap:
    title: Three estimators as the true H_rho moves from −0.4 to 0
    quantiles: [0.05, 0.95]
    processes:
      - process: mixed_arfima
        parameters: {d: [0.4, d2, d2, 0.4]}
        vary: {d2: [0, 0.2, 0.4]}
    lengths: [500, 2000]
    methods:
      - {label: DCCA, method: dcca}
      - {label: HXA, method: hxa}
      - {label: DMCA, method: dmca}
    headings: {d2: d_2, within: Within 0.1}
    table:
      - rows: [length, d2]   # outermost first
        columns: [label]     # the measures repeat under each
        measures: [bias, rmse]
        digits: 3
        errors: true         # each Monte Carlo error in parentheses
      - {name: close, rows: [length, d2], columns: [label], measures: [within], digits: 2, bare: true}
    figure:
      x: truth
      lines: [length]
      panels: [label]
      measures: [mean]
      band: [0.05, 0.95]   # two of the study's quantiles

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
