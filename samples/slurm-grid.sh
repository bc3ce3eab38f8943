#!/usr/bin/env bash
# Spreads a grid over a Slurm job array, and merges the shards when all have finished.
#   samples/slurm-grid.sh SHARDS FOLDER [options of slambench reproduce]
# The merged results go to FOLDER/merged. FOLDER and slambench (or $SLAMBENCH) must be visible from every node.
# Set the partition, account or time limit with Slurm's SBATCH_* variables, and cores per shard with CPUS.
# Running it again resumes whatever is unfinished.
set -euo pipefail

# Slurm runs this same file, with the role as its first argument.
case "${1:-}" in
  --as-shard)
    exec "$SLAMBENCH" reproduce "${@:4}" --shard "$SLURM_ARRAY_TASK_ID/$2" --out "$3/shard-$SLURM_ARRAY_TASK_ID" \
      --jobs "${SLURM_CPUS_PER_TASK:-1}" --no-charts
    ;;
  --as-merge)
    folders=()
    for index in $(seq "$2"); do folders+=("$3/shard-$index"); done
    exec "$SLAMBENCH" merge "${folders[@]}" --out "$3/merged"
    ;;
esac

if [[ $# -lt 2 || ! $1 =~ ^[1-9][0-9]*$ ]]; then
  echo "usage: $0 SHARDS FOLDER [options of slambench reproduce]" >&2
  exit 2
fi

SLAMBENCH=$(command -v "${SLAMBENCH:-slambench}") || { echo "slambench was not found; set SLAMBENCH to its path" >&2; exit 2; }
export SLAMBENCH
mkdir -p "$2/logs"
array=$(sbatch --parsable --job-name=slambench --array="1-$1" --cpus-per-task="${CPUS:-1}" --requeue \
  --output="$2/logs/shard-%a.log" "$0" --as-shard "$@")

# After any outcome, so that a failed shard is named in the merge's log instead of leaving this job waiting.
merge=$(sbatch --parsable --job-name=slambench-merge --dependency="afterany:${array%%;*}" \
  --output="$2/logs/merge.log" "$0" --as-merge "$1" "$2")
echo "Submitted the shards as job ${array%%;*} and the merge as job ${merge%%;*}."
