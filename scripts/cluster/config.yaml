# Paths are relative to the folder that Snakemake runs in, and must be the same on every node.

# The command and its arguments, one word each and in quotes. No shell reads them.
arguments: ["emerging", "genomes/mrsa", "genomes/mssa", "--min-length", "100"]
# Or, with a job for each of 20 parts of the negatives:
# arguments: ["markers", "targets", "refseq", "--parts", "20"]

output: "patterns.tsv"

# Keeps the partition and the parts' results between runs. A run in one job does not use it.
work_dir: "succinct-work"

# The most that one job may use. It decides whether a cohort is mined in one job, and otherwise the number of parts.
max_memory: "8G"

# These may be left out.
succinct: "succinct"  # the program
threads: 2            # for each job
minutes: 120          # each job's time limit
force_parts: false    # true mines in parts even where one job would do
spare_memory_mb: 200  # added to each request, for Snakemake's own process in the job
