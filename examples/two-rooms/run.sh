#!/usr/bin/env bash
# Starts a node for each room on this host, runs the scenario on them, and stops them again.
# Arguments go to boss run. BOSS names the command, if it is not the boss on the PATH.
set -euo pipefail
here=$(dirname "$0")
boss=${BOSS:-boss}
if ! command -v "$boss" >/dev/null; then
  echo "$0: there is no command '$boss'; put it on the PATH, or name it in BOSS" >&2
  exit 2
fi

logs=$(mktemp -d)
nodes=()
finish() {
  for node in "${nodes[@]}"; do kill "$node" 2>/dev/null || true; done
  wait
  rm -r "$logs"
}
trap finish EXIT

# Starts a node with a role on a free port, and waits until it says its address.
start() {
  local log=$logs/$1
  : >"$log"
  "$boss" node --listen 127.0.0.1:0 --role "$@" >"$log" &
  nodes+=($!)
  until address=$(sed -n 's/^Node \(.*\) is up.*/\1/p' "$log") && [ -n "$address" ]; do
    kill -0 $! 2>/dev/null || exit 3
    sleep 0.1
  done
  echo "Started $1 at $address as process $!."
}

start tape-room
start paper-room --join "$address"
"$boss" run "$here/scenario.conf" --join "$address" "$@"
