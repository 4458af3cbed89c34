#!/usr/bin/env bash
# On a private one-node Slurm, run a copy of examples/ and then `snakemake replicate`, and compare
# the tables with those of a local run.
# Needs root, and Debian's slurm-wlm, munge and iproute2. Further arguments go to Snakemake.
set -euo pipefail

for tool in munged slurmctld slurmd ip unshare; do
    command -v "$tool" >/dev/null || { echo "$tool is missing: apt-get install slurm-wlm munge iproute2" >&2; exit 1; }
done
# The daemons listen on every address, so they get a network of their own with nothing but loopback.
if [[ -z ${PLCOHERENCY_ISOLATED:-} ]]; then
    PLCOHERENCY_ISOLATED=1 exec unshare --net --uts --mount bash "$0" "$@"
fi

root=$(cd "$(dirname "$0")/.." && pwd)
state=$(mktemp -d)
daemons=()
trap 'kill "${daemons[@]}" 2>/dev/null; wait; rm -rf "$state"' EXIT
trap 'echo "Failed: $BASH_COMMAND" >&2' ERR
chmod 755 "$state"
mkdir "$state"/{etc,munge,jobs,spool}

hostname localhost
ip link set lo up
ip address add 127.0.0.2/8 dev lo

cat >"$state/etc/slurm.conf" <<CONF
ClusterName=local
SlurmctldHost=localhost(127.0.0.1)
SlurmUser=root
AuthType=auth/munge
AuthInfo=socket=$state/munge/socket
StateSaveLocation=$state/jobs
SlurmdSpoolDir=$state/spool
SlurmctldPidFile=$state/slurmctld.pid
SlurmdPidFile=$state/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=$(nproc) RealMemory=8000
PartitionName=main Nodes=localhost Default=YES MaxTime=INFINITE State=UP
CONF
mount --bind "$state/etc" /etc/slurm

(umask 077 && head -c 128 /dev/urandom >"$state/munge/key")
munged --foreground --key-file "$state/munge/key" --socket "$state/munge/socket" \
    --pid-file "$state/munge/pid" --seed-file "$state/munge/seed" &>"$state/munged.log" &
daemons+=($!)
sleep 1
slurmctld -D &>"$state/slurmctld.log" &
daemons+=($!)
slurmd -D -N localhost &>"$state/slurmd.log" &
daemons+=($!)
if ! timeout 60 bash -c 'until sinfo --noheader 2>/dev/null | grep -q idle; do sleep 1; done'; then
    tail "$state"/*.log >&2
    exit 1
fi

export PATH="$root/.venv/bin:$PATH"
# This cluster has no accounting database.
slurm=(--profile "$root/profiles/slurm" --slurm-status-command squeue --slurm-no-account "$@")

# Run Snakemake within a copy of examples/, and show its account only if it fails.
in_copy() {
    (cd "$state/$1" && snakemake "${@:2}" &>snakemake.log) || { tail -40 "$state/$1/snakemake.log" >&2; exit 1; }
}
for copy in local cluster; do
    plcstudy init "$state/$copy" >/dev/null
    sed -i 's/vary: {q: \[1, 4\]}/&, replications_per_job: 120/' "$state/$copy/config/config.yaml"
done
in_copy local
in_copy cluster "${slurm[@]}"
diff -r "$state"/{local,cluster}/tables
in_copy cluster "${slurm[@]}"
grep -q "Nothing to be done" "$state/cluster/snakemake.log"
echo "# an edit" >>"$state/cluster/methods/_boxes.py"
in_copy cluster "${slurm[@]}" --dry-run
grep -q "rule estimate:" "$state/cluster/snakemake.log"
echo "A copy of examples/: the tables are a local run's, nothing runs twice, and an edit is seen"

python "$root/benchmarks/workflow_run.py" replicate "${slurm[@]}"
echo "Slurm completed $(grep -c '_job_complete: JobId=[0-9]* done' "$state/slurmctld.log") jobs"
