# shellcheck shell=bash
# The commands that deploy/tools carries out.

# Replaces this process with the tool.
run_tool() {
  local jar=$ROOT/deploy/tools/target/pimfabric-tools.jar
  require_java
  require_built "$jar"
  exec "$JAVA" -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -jar "$jar" "$@"
}

help_decode() {
  cat <<'EOF'
Usage: deploy/pimfabric decode [--json] FILE

Prints each PIM, IGMP and MLD message in a pcap or pcapng file as the router reads it.

  --json   one object a line: frame (from 1), protocol, type, the fields, or error
EOF
}

cmd_decode() { run_tool decode "$@"; }

help_check() {
  cat <<'EOF'
Usage: deploy/pimfabric check [--print] FILE

Validates a configuration file without starting anything, and names each fault in it.

  --print   Also print a valid file as ONOS needs it.
EOF
}

cmd_check() { run_tool check "$@"; }
