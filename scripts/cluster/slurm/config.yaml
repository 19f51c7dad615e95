# For Snakemake 7; ../slurm-executor is for 8 and 9. Add --partition or --account here if your site asks for them.
cluster: >-
  sbatch --parsable --job-name=succinct-{rule}
  --cpus-per-task={threads} --mem={resources.mem_mb}M --time={resources.runtime}
  --output=succinct-logs/slurm-%j.out
cluster-status: job-status.sh
cluster-cancel: scancel
jobs: 100
restart-times: 2
latency-wait: 60
max-status-checks-per-second: 1
