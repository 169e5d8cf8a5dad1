#!/bin/bash
# Runs the scripts whose names arrive on standard input, from the folder $1, and answers with their exit status.
mount -t tmpfs tmpfs /var/tmp
mount -t tmpfs tmpfs /etc/frr
echo "status 0"
while read -r name; do
  # shellcheck source=/dev/null
  (set -e; . "$1/$name.sh") </dev/null >"$1/$name.out" 2>&1
  echo "status $?"
done
