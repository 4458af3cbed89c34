# snakemake --profile profiles/slurm
executor: slurm
jobs: 50
show-failed-logs: true
latency-wait: 60
slurm-init-seconds-before-status-checks: 5
# For the rules that do not work out their own. Add your site's slurm_account and slurm_partition.
default-resources:
  mem_mb: 1400 # 400 of it for the two Snakemake processes that run inside each job
  runtime: 15
