seed: 3
replications: 9
keep_series_up_to: 64
studies:
  old:
    replications: 5
    exponents: [h_x]
    baseline: {label: resampled, block: 2, draws: 20}
    processes:
      - {process: common_factor, vary: {loading: [2]}}
    lengths: [64, 128]
    methods:
      - {method: dmca, options: {scales: {from: 3, to: 9, step: 2}}, clip: [-0.5, 0.5]}
      - {method: resampled, vary: {block: [2, T^0.4], draws: [20]}}
