# snakemake --profile profiles/slurm
# Add your site's settings with: --default-resources slurm_account=NAME slurm_partition=NAME
executor: slurm
jobs: 50
latency-wait: 60
slurm-init-seconds-before-status-checks: 5
