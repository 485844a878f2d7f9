#!/bin/bash
# sandbox.sh <name> <command…>: runs the command as process 1 of new namespaces, in control groups of
# its own. When the input ends, as it does if the test dies, all its processes and groups are removed.
set -euo pipefail
name=$1
shift

groups=()
while IFS=: read -r _ controllers path; do
  if [[ -n $controllers ]]; then
    top=/sys/fs/cgroup/${controllers#name=}
  else
    top=$(findmnt --noheadings --first-only --types cgroup2 --output TARGET) || continue
  fi
  group=$top${path%/}/$name
  mkdir "$group"
  groups+=("$group")
  # A new group of this kind has no processors until it is given some.
  if [[ $controllers == cpuset ]]; then
    for file in cpuset.cpus cpuset.mems; do cat "$group/../$file" >"$group/$file"; done
  fi
done </proc/self/cgroup

(
  for group in "${groups[@]}"; do echo "$BASHPID" >"$group/cgroup.procs"; done
  exec unshare --net --mount --uts --ipc --cgroup --pid --fork --kill-child --mount-proc \
    bash "$(dirname "$0")/sandbox-mounts.sh" "$@"
) </dev/null &
sandbox=$!

cat >/dev/null
kill -KILL "$sandbox" 2>/dev/null || true
wait "$sandbox" 2>/dev/null || true
for group in "${groups[@]}"; do
  # A group can be removed only when its last process has gone.
  for _ in {1..300}; do
    find "$group" -depth -type d -exec rmdir {} + 2>/dev/null && continue 2
    sleep 0.1
  done
  echo "Cannot remove $group" >&2
  exit 1
done
