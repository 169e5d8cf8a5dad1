# shellcheck shell=bash
# deploy/pimfabric demo. The scenario itself is tests/lab's org.pimfabric.lab.demo.Demo.

help_demo() {
  cat <<'END'
Usage: deploy/pimfabric demo [--once] [--port PORT]

Installs what is missing, builds, and starts ONOS with the app, four Open vSwitch switches in a ring, an FRR
router and three hosts. A source behind FRR sends a source-specific and an any-source stream to two receivers.
The demo prints the routes and what each receiver got, and fails if a packet is lost or doubled.

It needs root. Everything runs in namespaces of its own, and Ctrl-C leaves nothing behind.

  --once        End after printing the counts. Without it the demo stays up until Ctrl-C.
  --port PORT   Serve the web page on 127.0.0.1:PORT. Default: 8181, or a free port if that is taken.

The password is PIMFABRIC_PASSWORD, or else generated and shown. Logs stay in tests/lab/target/demo.
END
}

cmd_demo() {
  local lab=$ROOT/tests/lab once=false port=0
  while (($#)); do
    case $1 in
      --once) once=true ;;
      --port=*) port=$(demo_port "${1#*=}") ;;
      --port) port=$(demo_port "${2-}"); shift ;;
      *) usage_error "demo does not know '$1'" ;;
    esac
    shift
  done
  require_root "the demo makes network namespaces"
  require_plain_password PIMFABRIC_PASSWORD
  mkdir -p "$lab/target"
  exec 8>"$lab/target/demo.lock"
  flock --nonblock 8 || die "a demo from this folder is running already; stop it with Ctrl-C first"
  install_lab_packages 8>&-
  build_all 8>&-

  # A shell starts background jobs with SIGINT ignored, and a script cannot undo that itself.
  exec env --default-signal=INT "$lab/bin/isolate" "$JAVA" \
    -XX:-UsePerfData -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp "$lab/target/classes:$lab/target/lib/*" \
    -Dlab.project="$ROOT" -Dlab.files="$lab/target/demo" -Ddemo.once="$once" -Ddemo.port="$port" \
    org.pimfabric.lab.demo.Demo
}

demo_port() {
  if [[ ! $1 =~ ^[1-9][0-9]{0,4}$ ]] || (($1 > 65535)); then
    usage_error "--port needs a number from 1 to 65535, not '$1'"
  fi
  require_free_port "$1" "the demo's web page"
  echo "$1"
}
