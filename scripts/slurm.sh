#!/bin/bash
# One solve on all the CPUs of a SLURM job. After pre-emption, or when submitted again, it resumes.
#
#   sbatch --nodes=4 scripts/slurm.sh RUN_DIR GRAPH --budget 500 --time 86400
#
# Submit it from an environment in which `cnp-islands` works, with RUN_DIR on a shared disk.
#
#SBATCH --job-name=cnp-islands
#SBATCH --ntasks-per-node=1
#SBATCH --cpus-per-task=16
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --signal=B:TERM@60
set -euo pipefail

run_dir=${1:?usage: sbatch scripts/slurm.sh RUN_DIR GRAPH [solve options]}
shift

# The run folder remembers the problem and the search, but not where the answer goes.
command=(solve "$@" --run-dir "$run_dir")
if [ -f "$run_dir/run.json" ]; then
    command=(resume "$run_dir")
    while (($#)); do
        case $1 in
            --output | --report) command+=("${@:1:2}") ;;
            --output=* | --report=* | --json | --quiet) command+=("$1") ;;
        esac
        shift
    done
fi

RAY_AUTH_TOKEN=$(od -An -N32 -tx1 /dev/urandom | tr -d ' \n')
export RAY_AUTH_TOKEN RAY_AUTH_MODE=token

# The script runs on the job's first node, which is therefore the head.
mapfile -t nodes < <(scontrol show hostnames "$SLURM_JOB_NODELIST")

on() {
    srun --nodes=1 --ntasks=1 --cpus-per-task="$SLURM_CPUS_PER_TASK" --nodelist="$1" "${@:2}"
}

# A node prints the cluster's address once it is up, which can be read from the descriptor $started.
start_node() {
    exec {started}< <(on "$1" cnp-islands node --cpus="$SLURM_CPUS_PER_TASK" "${@:2}")
}

# Another node looks the head up, since a machine often knows its own name as loopback.
head_ip=127.0.0.1
if ((${#nodes[@]} > 1)); then
    name=$(scontrol show node "${nodes[0]}" | sed -n 's/.*NodeAddr=\([^ ]*\).*/\1/p')
    head_ip=$(on "${nodes[1]}" getent ahostsv4 "$name" | awk 'NR == 1 { print $1 }') ||
        { echo "error: ${nodes[1]} cannot look up the head, $name" >&2; exit 1; }
fi

start_node "${nodes[0]}" --head --ip="$head_ip" --port=0
read -r -t 180 -u "$started" address || { echo "error: the head did not start" >&2; exit 1; }

workers=()
for node in "${nodes[@]:1}"; do
    start_node "$node" --address="$address"
    workers+=("$started")
done

# A solve takes the CPUs that are free when it begins, so wait for the nodes, but not for ever.
deadline=$((SECONDS + 180))
for started in "${workers[@]}"; do
    read -r -t $((deadline > SECONDS ? deadline - SECONDS : 1)) -u "$started" _ ||
        echo "warning: going on without one of the nodes" >&2
done

# exec, so that SLURM's SIGTERM reaches the solver. SLURM ends the nodes with the job.
exec cnp-islands "${command[@]}" --address "$address"
