#!/usr/bin/env bash
# Runs calls between two pinx processes on loopback, and prints the memory of both each minute.
# Usage: soak.sh PINX [MINUTES]. It fails if a call is lost.
set -euo pipefail
pinx=$1 minutes=${2:-10} rate=50
folder=$(mktemp -d)
cat >"$folder/soak.yaml" <<YAML
nodes:
  near: {accesses: {caller: {number: 1, channels: 120}}}
  far: {accesses: {called: {number: 2, channels: 120, answer_after: 100ms}}}
links: [{ends: [far, near], channels: 120, listen: "udp:127.0.0.1:${PORT:-11571}"}]
calls: [{from: caller, dial: 2}]
YAML
"$pinx" serve "$folder/soak.yaml" --node far --quiet &
server=$!
trap 'kill $server; rm -r "$folder"' EXIT
"$pinx" load "$folder/soak.yaml" --node near --rate $rate --hold 1s --calls $((minutes * 60 * rate)) &
client=$!
for ((minute = 1; minute < minutes; minute++)); do
	sleep 60
	echo "minute $minute: serve $(($(ps -o rss= -p $server))) KiB, load $(($(ps -o rss= -p $client))) KiB"
done
wait $client
