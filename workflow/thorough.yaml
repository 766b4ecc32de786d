# DC-SIS+ against DC-SIS, and the cutoffs, on the article's number of replicates:
#   snakemake --cores 8 --configfile workflow/thorough.yaml
folder: thorough
sections: [comparison, calibration]
study:
  models: [1a, 1b, 1c, 1d]
comparison:
  replicates: 500
  largest_p: 5000
  methods: [dcsis, dcsis_plus]
calibration:
  replicates: 500
