#!/bin/bash
# One solve on all the CPUs of a SLURM job. After pre-emption, or when submitted again, it resumes.
#
#   sbatch --nodes=4 scripts/slurm.sh RUN_DIR GRAPH --budget 500 --time 86400
#
# Submit it from an environment in which `ray` and `cnp-islands` work, with RUN_DIR on a shared disk.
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

RAY_AUTH_TOKEN=$(python -c 'import secrets; print(secrets.token_hex(32))')
export RAY_AUTH_TOKEN RAY_USAGE_STATS_ENABLED=0

# The script runs on the job's first node, which is therefore the head.
mapfile -t nodes < <(scontrol show hostnames "$SLURM_JOB_NODELIST")
port=$((6400 + SLURM_JOB_ID % 1000))
address=${nodes[0]}:$port
cpus=$SLURM_CPUS_PER_TASK

start_ray() {
    local node=$1
    shift
    srun --nodes=1 --ntasks=1 --cpus-per-task="$cpus" --nodelist="$node" \
        ray start --block --num-cpus="$cpus" "$@" &
}

start_ray "${nodes[0]}" --head --port="$port" --include-dashboard=false
for node in "${nodes[@]:1}"; do
    start_ray "$node" --address="$address"
done

# A solve takes the CPUs that are free when it begins, so wait for the nodes, but not for ever.
timeout 180 python - "$address" "${#nodes[@]}" <<'PYTHON' || echo "going on without all the nodes" >&2
import sys, time, ray

while not ray.is_initialized():
    try:
        ray.init(address=sys.argv[1], logging_level="error")
    except ConnectionError:
        time.sleep(1)
while sum(node["Alive"] for node in ray.nodes()) < int(sys.argv[2]):
    time.sleep(1)
PYTHON

# exec, so that SLURM's SIGTERM reaches the solver. SLURM ends the Ray steps with the job.
if [ -f "$run_dir/run.json" ]; then
    exec cnp-islands resume "$run_dir" --address "$address"
fi
exec cnp-islands solve "$@" --run-dir "$run_dir" --address "$address"
