#!/bin/sh
# Does what submit.sh does with GNU parallel, for those without Slurm.
#
#   examples/slurm/parallel.sh 8 run search --holds 4oa --fails 5oa --blocks 14 --no-feet
#
# To use machines that share this folder: PARALLEL='--sshlogin a,b --workdir .'
set -eu

if [ $# -lt 3 ]; then
    echo "usage: $0 PARTS DIR COMMAND [ARGUMENT...]" >&2
    exit 2
fi
parts=$1
dir=$2
shift 2

# A part that fails is left for merge to name.
seq 0 $((parts - 1)) | parallel --quote \
    greechie "$@" --part "{}/$parts" --run-dir "$dir/parts/{}" \
    --threads 1 >/dev/null || true
"$(dirname "$0")/merge.sh" "$dir"
