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
    local lab=$ROOT/tests/lab
    require_root "the demo makes network namespaces"
    install_lab_packages
    build_all

    exec 8>"$lab/target/demo.lock"
    flock --nonblock 8 || die "a demo from this folder is running already; stop it with Ctrl-C first"

    # A shell that starts us in the background leaves SIGINT ignored, and a script cannot undo that itself.
    exec env --default-signal=INT "$lab/bin/isolate" "$JAVA" \
        -XX:-UsePerfData -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -cp "$lab/target/classes:$lab/target/lib/*" \
        -Dlab.project="$ROOT" -Dlab.files="$lab/target/demo" org.pimfabric.lab.demo.Demo "$@"
}
