# For Snakemake 8 and 9, with snakemake-executor-plugin-slurm. It follows their documentation, and has not been run.
# The executor turns each rule's threads, mem_mb and runtime into sbatch's flags.
executor: slurm
jobs: 100
retries: 2
latency-wait: 60

# Fill these in if your site asks for them.
# default-resources:
#   slurm_account: "my-account"
#   slurm_partition: "my-partition"
