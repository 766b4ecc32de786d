# Every method on many more replicates, and the calibration too. This is a size for a cluster:
#   snakemake --profile profiles/slurm --configfile workflow/cluster.yaml
folder: cluster
sections: [comparison, experiments, benchmark, calibration]
block_size: 100
study:
  models: [1a, 1b, 1c, 1d]
comparison:
  replicates: 500
  most_replicates: {forest: 500, dcmrmr: 500, hsic: 500, lasso: 500}
  largest_p: 5000
experiments:
  designs: {p: 2000, replicates: 200}
  planted: {p: 2000, replicates: 200}
benchmark:
  rounds: 10
calibration:
  replicates: 500
