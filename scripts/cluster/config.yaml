# Paths are relative to the folder that Snakemake runs in, and must be the same on every node.

# The command and its arguments, one word each and in quotes. No shell reads them.
arguments: ["emerging", "genomes/mrsa", "genomes/mssa", "--min-length", "100"]

output: "patterns.tsv"

# Keeps the partition and the tables between runs.
work_dir: "succinct-work"

# The most that one job may use. It decides the number of parts.
max_memory: "8G"

# These may be left out.
succinct: "succinct"  # the program
threads: 2            # for each job
minutes: 120          # each job's time limit
plan_memory_mb: 500   # for the planning job, which holds names but no sequence
spare_memory_mb: 200  # added to each request, for Snakemake's own process in the job
