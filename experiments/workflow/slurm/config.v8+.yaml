# The profile of config.yaml for Snakemake 8 and later, which prefer a file of this name. It needs the package
# snakemake-executor-plugin-cluster-generic.
executor: cluster-generic
cluster-generic-submit-cmd: >-
  sbatch --parsable --job-name=tvnet-{rule} --cpus-per-task={threads} --mem={resources.mem_mb}
  --time={resources.runtime} --output={log:q}.slurm --open-mode=append
cluster-generic-status-cmd: job-status
cluster-generic-cancel-cmd: job-cancel
jobs: 100
latency-wait: 60
max-status-checks-per-second: 2
keep-going: true
rerun-incomplete: true
