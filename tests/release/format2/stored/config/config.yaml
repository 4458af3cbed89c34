seed: 3
replications: 5
keep_series_up_to: 64
studies:
  old:
    exponents: [h_xy]
    baseline: dmca
    processes:
      - {process: common_factor, vary: {loading: [1, 2]}}
    lengths: [64, 128]
    methods:
      - {method: dmca, options: {scales: {from: 3, to: 9, step: 2}}}
      - {method: two_scales, vary: {block: [2, 4]}}
