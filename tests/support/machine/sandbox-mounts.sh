#!/bin/bash
# The first step inside sandbox.sh: it hides the machine's /run and control groups, then runs the command.
set -euo pipefail
[[ $$ == 1 ]]
mount -t tmpfs tmpfs /run
mount -t sysfs sysfs /sys

# Mounted again in this namespace, each hierarchy has the sandbox's own group for its root.
cd /sys/fs/cgroup
if [[ $(wc -l </proc/self/cgroup) == 1 ]]; then
  mount -t cgroup2 cgroup2 "$PWD" && cd "$PWD"
  # A group that hands its controllers down may hold no process.
  mkdir first
  echo 1 >first/cgroup.procs
  sed 's/[^ ]\+/+&/g' cgroup.controllers >cgroup.subtree_control
else
  mount -t tmpfs tmpfs "$PWD" && cd "$PWD"
  while IFS=: read -r _ controllers _; do
    folder=${controllers#name=}
    mkdir "${folder:=unified}"
    if [[ -z $controllers ]]; then
      mount -t cgroup2 cgroup2 "$folder"
    else
      mount -t cgroup -o "${controllers/#name=/none,name=}" cgroup "$folder"
    fi
  done </proc/self/cgroup
fi
cd /
exec "$@"
