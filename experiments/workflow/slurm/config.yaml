# Snakemake 7 profile for Slurm; later versions read config.v8+.yaml. It needs no accounting database. Choose a partition
# or an account through SBATCH_PARTITION and SBATCH_ACCOUNT, or copy this folder and add to the sbatch line.
cluster: >-
  sbatch --parsable --job-name=tvnet-{rule} --cpus-per-task={threads} --mem={resources.mem_mb}
  --time={resources.runtime} --output={log:q}.slurm --open-mode=append
cluster-status: job-status
cluster-cancel: job-cancel
jobs: 100
latency-wait: 60
max-status-checks-per-second: 2
keep-going: true
rerun-incomplete: true
