# shellcheck shell=bash
# The protocol simulator in tests/simulator.

help_simulate() {
  cat <<'EOF'
Usage: deploy/pimfabric simulate [--networks COUNT] [--seed SEED] [--trace]

Runs random networks of routers and hosts on virtual time, on every core, and checks what they deliver.
A failure prints the command that replays it, and the exit status is 1. See docs/simulator.md.

  --networks COUNT   how many to run: 1000, or one if a seed is given
  --seed SEED        the seed of the first network, 1 by default; the others count up from it
  --trace            print every frame and change of state of one network
EOF
}

cmd_simulate() {
  local module classes path=
  require_java
  for module in app/packet app/router app/fabric southbound-adapter tests/simulator; do
    classes=$ROOT/$module/target/classes
    require_built "$classes"
    path+=${path:+:}$classes
  done
  require_built "$ROOT/tests/simulator/target/lib"
  exec "$JAVA" -XX:+UseParallelGC -cp "$path:$ROOT/tests/simulator/target/lib/*" org.pimfabric.simulator.Simulate "$@"
}
