#!/usr/bin/env bash
# Spreads a grid over a Slurm job array, and merges the shards when all have finished.
#   samples/slurm-grid.sh SHARDS FOLDER [options of slambench reproduce]
#   samples/slurm-grid.sh SHARDS FOLDER bench DATASET... [its options]
# The merged results go to FOLDER/merged. FOLDER and slambench (or $SLAMBENCH) must be visible from every node.
# Set the partition, account or time limit with Slurm's SBATCH_* variables, and cores per shard with CPUS.
# Running it again resumes whatever is unfinished.
set -euo pipefail

# Slurm runs this same file, with its role in the arguments: a site may pass no environment on (SBATCH_EXPORT=NONE).
if [[ ${1:-} == --as-shard || ${1:-} == --as-merge ]]; then
  role=$1
  shift
  while [[ $1 != -- ]]; do export "${1?}"; shift; done
  shards=$2 folder=$3
  shift 3
  if [[ $role == --as-merge ]]; then
    folders=()
    for ((index = 1; index <= shards; index++)); do folders+=("$folder/shard-$index"); done
    exec "$SLAMBENCH" merge "${folders[@]}" --out "$folder/merged"
  fi

  jobs=(--jobs "${SLURM_CPUS_PER_TASK:-1}")
  for option in "$@"; do [[ $option != --jobs && $option != --jobs[=:]* ]] || jobs=(); done
  [[ ${1:-} == bench ]] || set -- reproduce "$@"
  exec "$SLAMBENCH" "$@" ${jobs[@]+"${jobs[@]}"} --no-charts \
    --shard "$SLURM_ARRAY_TASK_ID/$shards" --out "$folder/shard-$SLURM_ARRAY_TASK_ID"
fi

if [[ $# -lt 2 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SHARDS FOLDER [options of slambench reproduce]" >&2
  exit 2
fi

SLAMBENCH=$(command -v "${SLAMBENCH:-slambench}") || { echo "slambench was not found; set SLAMBENCH to its path" >&2; exit 2; }
needed=("SLAMBENCH=$SLAMBENCH")
for name in PATH DOTNET_ROOT XDG_CACHE_HOME SLAMBENCH_CACHE SLAMBENCH_MIRROR; do
  [[ -z ${!name:-} ]] || needed+=("$name=${!name}")
done

mkdir -p "$2/logs"
array=$(sbatch --parsable --job-name=slambench --array="1-$1" --cpus-per-task="${CPUS:-1}" --requeue \
  --output="$2/logs/shard-%a.log" "$0" --as-shard "${needed[@]}" -- "$@")

# After any outcome, so that a failed shard is named in the merge's log instead of leaving this job waiting.
merge=$(sbatch --parsable --job-name=slambench-merge --dependency="afterany:${array%%;*}" \
  --output="$2/logs/merge.log" "$0" --as-merge "${needed[@]}" -- "$1" "$2")
echo "Submitted the shards as job ${array%%;*} and the merge as job ${merge%%;*}."
