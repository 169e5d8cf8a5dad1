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

help_qualify() {
  cat <<'EOF'
Usage: deploy/pimfabric qualify [OPTIONS]

Waits for one spare switch to connect, tries what it can do, and prints what the app would lack on it and a profile for
the configuration. It removes all that it writes. The exit status is 1 if the app cannot use the switch.

  --address ADDRESS   Listen on this address only
  --port PORT         Listen on this TCP port (default 6653)
  --wait SECONDS      Wait so long for the switch (default 120)
  --first-table N     Try the tables from this one on, as with dataPlane.firstTable
  --force             Go on although the switch holds other rules; they are left as they are
  --json              Print the report as JSON
EOF
}

cmd_qualify() { run_tool qualify "$@"; }
