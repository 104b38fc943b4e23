#!/bin/sh
# The last job that submit.sh starts. results.jsonl appears only if every part is finished.
#SBATCH --job-name=greechie-merge
set -eu

dir=$1
greechie merge "$dir"/parts/* --summary
greechie merge "$dir"/parts/* --format jsonl >"$dir/results.tmp"
mv "$dir/results.tmp" "$dir/results.jsonl"
