#!/bin/sh
# Starts a Slurm of one node on loopback, submits a scan with the example, and has one task
# requeued by Slurm and another by its own trap. Run it only in a new network namespace.
set -eu

dir=${1%/}
shift
hostname localhost
ip link set lo up
# With no address but 127.0.0.1, getaddrinfo gives Slurm none at all.
ip address add 127.0.0.2/8 dev lo

export SLURM_CONF="$dir/slurm.conf"
mkdir "$dir/state" "$dir/spool"
cat >"$SLURM_CONF" <<END
ClusterName=test
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/none
CredType=cred/none
AuthInfo=cred_expire=5
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=batch_sched_delay=0,sched_interval=1
StateSaveLocation=$dir/state
SlurmdSpoolDir=$dir/spool
SlurmctldPidFile=$dir/slurmctld.pid
SlurmdPidFile=$dir/slurmd.pid
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=all Nodes=localhost Default=YES
END
slurmctld -D >"$dir/slurmctld.log" 2>&1 &
slurmd -D >"$dir/slurmd.log" 2>&1 &

# Waits for a command to succeed.
await() {
    for _ in $(seq 3000); do
        "$@" && return
        sleep 0.1
    done
    echo "waited in vain for: $*"
    squeue
    tail -n 20 "$dir"/*.log "$dir"/run/logs/*
    exit 1
}
is_idle() { [ "$(sinfo --noheader --format=%t)" = idle ]; }
is_under_way() { grep -qs '"finished":false.*"checked":[1-9]' "$dir/run/parts/$1/state.json"; }
has_restarted() { scontrol show job "$1" | grep -q Restarts=1; }
is_empty() { [ -z "$(squeue --noheader)" ]; }

await is_idle
jobs=$(examples/slurm/submit.sh 3 "$dir/run" "$@")
array=${jobs% *}

await is_under_way 0
scontrol requeue "${array}_0"
await is_under_way 1
# This is the warning of the time limit.
scancel --batch --signal=USR1 "${array}_1"
await has_restarted "${array}_0"
await has_restarted "${array}_1"
# Both were broken off, and wait to be started again.
is_under_way 0
is_under_way 1
await is_empty
cat "$dir"/run/logs/*
