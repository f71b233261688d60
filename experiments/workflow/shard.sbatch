#!/usr/bin/env bash
# One shard of a study or a fit per array task:
#
#   job=$(sbatch --parsable --array=1-20 shard.sbatch 20 shards run study.toml)
#   sbatch --dependency=afterany:$job --wrap 'tvnet merge shards/* --out results'
#
# The arguments are the number of shards, the folder for them and the command. To resume shards that merge names
# as unfinished, submit the same line with, say, --array=3,17. Set TVNET if the program is not on the path.
#
#SBATCH --job-name=tvnet-shard
#SBATCH --cpus-per-task=4
#SBATCH --mem=4000
#SBATCH --time=4:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
set -euo pipefail

shards=$1 folder=$2 index=${SLURM_ARRAY_TASK_ID:?submit this script with sbatch --array}
exec "${TVNET:-tvnet}" "${@:3}" --shard "$index/$shards" --out "$folder/$index-of-$shards"
