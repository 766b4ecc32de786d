# snakemake --profile profiles/slurm
# Add your account and partition: --default-resources slurm_account=NAME slurm_partition=NAME
# It holds no `config`, which would override --configfile and vanish with any --config.
executor: slurm
jobs: 200
latency-wait: 60
