#!/bin/sh
# Measures how often the two heuristics of `search` miss, for your own laws.
#
#   examples/heuristics.sh 11 --holds 4oa
#
# It finds every connected diagram of up to so many blocks that has the verdicts, and counts:
# - those that --skip-descendants misses;
# - those that --no-feet can't stand in for: stripped of their feet, they lose the verdicts.
set -eu

if [ $# -lt 3 ]; then
    echo "usage: $0 BLOCKS --holds LAW [--fails LAW]..." >&2
    exit 2
fi
blocks=..$1
shift
scratch=$(mktemp -d)
trap 'rm -r "$scratch"' EXIT

# Sets `checked` and `found` to the totals of a search.
totals() {
    greechie search "$@" --summary >"$scratch/totals"
    read -r _ found _ checked _ <"$scratch/totals"
}

greechie search "$@" --blocks "$blocks" >"$scratch/found"
tail -n 1 "$scratch/found" >"$scratch/totals"
read -r _ _ all _ diagrams _ <"$scratch/totals"
echo "the whole search checks $diagrams and finds $all"

greechie canon --strip-feet "$scratch/found" >"$scratch/stripped"
totals "$@" "$scratch/stripped"
missed=$((all - found))
totals "$@" --blocks "$blocks" --no-feet
echo "--no-feet checks $checked and finds $found; $missed of the $all need their feet"

case " $* " in *" --holds"*)
    totals "$@" --blocks "$blocks" --skip-descendants
    echo "--skip-descendants checks $checked and finds $found; it misses $((all - found))"
    ;;
esac
