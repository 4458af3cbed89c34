seed: 6
replications: 5
keep_series_up_to: 64
studies:
  old:
    processes:
      - {process: echo, vary: {gain: [2]}}
    lengths: [64]
    methods:
      - {method: dmca, options: {scales: [3, 5]}, replications_per_job: 3}
      - {method: blocks, vary: {block: [2, T/16]}}
