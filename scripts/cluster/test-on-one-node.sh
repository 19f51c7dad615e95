#!/usr/bin/env bash
# Starts a private one-node Slurm cluster on the loopback address, runs the workflow on it, cancels a part midway,
# and checks that it is retried and that the answer is the undivided one. Then it checks the choice between one
# job and parts, and runs markers both ways. It stops what it started.
#
# Usage, as root: test-on-one-node.sh [PATH-TO-SUCCINCT]
set -euo pipefail

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# Polls a command for up to a number of seconds.
await() {
  local deadline=$((SECONDS + $1))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || return 1
    sleep 0.1
  done
}

for tool in snakemake slurmctld slurmd sbatch munged mungekey python3; do
  command -v "$tool" >/dev/null || fail "$tool is missing. On Debian: apt-get install snakemake slurmctld slurmd slurm-client munge"
done
((EUID == 0)) || fail "slurmd must run as root."
succinct=$(command -v "${1:-succinct}") || fail "${1:-succinct} is not a program. Give the path of succinct."
succinct=$(realpath "$succinct")
here=$(dirname "$(realpath "$0")")
node=$(hostname -s)

# Slurm's daemons listen on the address of the host's name.
[[ $(getent ahostsv4 "$(hostname)" | awk 'NR == 1 { print $1 }') == 127.0.0.1 ]] ||
  fail "$(hostname) does not resolve to 127.0.0.1, so the cluster would not be private. Run this in a container where it does."

scratch=$(mktemp -d)
export SLURM_CONF=$scratch/slurm.conf
started=()

queue_is_empty() { [[ -z $(squeue --noheader 2>/dev/null) ]]; }

stop() {
  local status=$?
  if [[ -n ${workflow:-} ]] && kill "$workflow" 2>/dev/null; then
    scancel --partition=test || true
    wait "$workflow" || true
  fi
  if ((${#started[@]} == 3)); then
    scancel --partition=test || true
    await 20 queue_is_empty || true
  fi
  for pid in "${started[@]}"; do
    kill "$pid" 2>/dev/null || true
    wait "$pid" || true
  done
  ((status == 0)) || tail -n 25 "$scratch"/*.log "$scratch"/run/succinct-logs/*.log >&2 || true
  rm -rf "$scratch"
}
trap stop EXIT
trap 'exit 130' INT TERM

start_cluster() {
  local controller_port node_port
  read -r controller_port node_port < <(python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(each.getsockname()[1] for each in sockets))')
  chmod 755 "$scratch"
  mkdir "$scratch/state" "$scratch/spool"
  cat >"$SLURM_CONF" <<EOF
ClusterName=test
SlurmctldHost=$node(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName=$node NodeAddr=127.0.0.1 CPUs=2 RealMemory=2000
PartitionName=test Nodes=$node Default=YES State=UP
EOF
  mungekey --create --keyfile="$scratch/munge.key"
  munged --foreground --socket="$scratch/munge.socket" --key-file="$scratch/munge.key" \
    --pid-file="$scratch/munge.pid" --seed-file="$scratch/munge.seed" &>"$scratch/munged.log" &
  started=("$!")
  await 10 test -S "$scratch/munge.socket" || fail "munged did not start."
  slurmctld -D &>"$scratch/slurmctld.log" &
  started=("$!" "${started[@]}")
  slurmd -D -N "$node" &>"$scratch/slurmd.log" &
  started=("$!" "${started[@]}")
  await 60 node_is_idle || fail "the node did not come up."
}

node_is_idle() { [[ $(sinfo --noheader --format=%T 2>/dev/null) == idle ]]; }

part_2_is_mining() { grep -qs '^Reading' succinct-logs/part-2.log; }

jobs_in_state() { squeue --noheader --states="$1" --name=succinct-part --format="$2"; }

# Names that a shell or Snakemake would misread if they were not passed as text.
resistant='resistant {set} $(touch oops)'
susceptible="susceptible's; set"
output='found {patterns}.tsv'
mkdir "$scratch/run"
cd "$scratch/run"
cp -r "$here/../../genomes/mrsa" "$resistant"
cp -r "$here/../../genomes/mssa" "$susceptible"
arguments=(emerging "$resistant" "$susceptible" --min-length 100)

# Takes the limit, and further arguments for succinct.
write_config() {
  python3 -c '
import json, sys
succinct, output, limit, *arguments = sys.argv[1:]
print(json.dumps(dict(succinct=succinct, arguments=arguments, output=output, work_dir="work {dir}", max_memory=limit, threads=2)))
' "$succinct" "$output" "$1" "${arguments[@]}" "${@:2}" >config.json
}

# Takes the route that the workflow must choose, as the name of its last rule, and further arguments for Snakemake.
check_route() {
  rm -rf "$output" 'work {dir}' succinct-logs
  timeout 900 snakemake --snakefile "$here/Snakefile" --configfile config.json "${@:2}" &>"$scratch/route.log" || fail "the run that ends in '$1' failed."
  [[ -e succinct-logs/$1.log ]] || fail "the workflow did not end in '$1'."
  [[ $1 == gather || ! -e 'work {dir}' ]] || fail "a run in one job made a work folder."
  cmp "$output" undivided.tsv || fail "the answer of '$1' differs from the undivided one."
}

"$succinct" "${arguments[@]}" --quiet --output undivided.tsv
(($(wc -l <undivided.tsv) > 1)) || fail "the undivided run found nothing to compare with."

# The rate is slow enough for a part to be caught midway, and --verbose logs the end of its reading.
write_config 200M --index-form sampled --sample-rate 32 --verbose
start_cluster
timeout 900 snakemake --snakefile "$here/Snakefile" --configfile config.json --profile "$here/slurm" &>"$scratch/snakemake.log" &
workflow=$!

# A job takes both of the node's processors, so the one that runs is the one that writes this log.
await 300 part_2_is_mining || fail "part 2 did not start."
victim=$(jobs_in_state RUNNING %i)
scancel "$victim"
echo "Cancelled job $victim, which was mining part 2."
wait "$workflow" || fail "the workflow did not recover."
workflow=

[[ $(jobs_in_state CANCELLED %i) == "$victim" ]] || fail "job $victim was not cancelled."
grep -q '^Mined part 2' succinct-logs/part-2.log || fail "part 2 was not mined again."
parts=$(jobs_in_state COMPLETED %i | wc -l)
grep -q "^Gathered $parts parts ($parts reused)" succinct-logs/gather.log || fail "the gather did not find the tables of $parts jobs."
cmp "$output" undivided.tsv || fail "the cluster's answer differs from the undivided one."
echo "Part 2 was retried. $parts parts asked for $(jobs_in_state COMPLETED %m | xargs), and gave the undivided answer."

write_config 500M --index-form parsed
check_route undivided --profile "$here/slurm"
echo "The parsed form ran as one job."

check_route undivided --cores 2
check_route gather --cores 2 --config force_parts=True
grep -q '^Gathered 2 parts (2 reused)' succinct-logs/gather.log || fail "the parsed form was not mined as two parts."
write_config 200M --index-form sampled
check_route gather --cores 2
echo "The same workflow took both routes without Slurm."

arguments=(markers "$resistant" "$susceptible" --changes)
"$succinct" "${arguments[@]}" --quiet --output undivided.tsv
(($(wc -l <undivided.tsv) > 1)) || fail "markers found nothing to compare with."
write_config 300M --parts 3
check_route gather --profile "$here/slurm"
grep -q '^Gathered 3 parts (3 reused)' succinct-logs/gather.log || fail "markers did not find the counts of 3 jobs."
write_config 300M
check_route undivided --cores 2
[[ ! -e oops ]] || fail "a shell ran part of a folder's name."
echo "markers gave the same regions from 3 Slurm jobs and from one job. PASSED"
