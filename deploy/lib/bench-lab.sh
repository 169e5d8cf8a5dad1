# shellcheck shell=bash
# The part of "bench" that needs real switches: tests/lab's org.pimfabric.lab.bench.

# shellcheck disable=SC2034 # bench.sh reads it.
LAB_BENCHMARKS=(cold entries memory idle slowest-join install spread uplink-cuts restart overload
  channels joins flows latency forwarding link-cut failover takeover upgrade)

# The lab's part of the row "heap" leaves its figure here.
FRR_BYTES_FILE=$ROOT/tests/lab/target/frr-bytes-per-route

# The row "upgrade" starts from this commit.
LAST_RELEASE=4492ec1
RELEASE_DIR=$ROOT/tests/lab/target/release-$LAST_RELEASE

build_last_release() {
  compgen -G "$RELEASE_DIR/deploy/target/*.oar" >/dev/null && return
  git -C "$ROOT" cat-file -e "$LAST_RELEASE" || die "the row upgrade needs the project's git history"
  say "Building the last release, $LAST_RELEASE"
  mkdir -p "$RELEASE_DIR"
  git -C "$ROOT" archive "$LAST_RELEASE" | tar -x -C "$RELEASE_DIR"
  "$RELEASE_DIR/deploy/pimfabric" build >"$RELEASE_DIR.log" 2>&1 || die "the last release did not build: see $RELEASE_DIR.log"
}

# run_lab_benchmarks full|small ROW...
run_lab_benchmarks() {
  local lab=$ROOT/tests/lab stand_in=$ROOT/tests/lab/target/mroute-stand-in.so
  require_root "to make network namespaces for these benchmarks"
  install_lab_packages
  install_packages gcc libc6-dev
  gcc -shared -fPIC -Wall -Werror -o "$stand_in" "$lab/src/main/c/mroute-stand-in.c"
  [[ " $* " != *" upgrade "* ]] || build_last_release

  # The lab's tests run ONOS on the quick compiler alone; here it runs as it does for a user.
  PIMFABRIC_JAVA_OPTS=${PIMFABRIC_JAVA_OPTS-} "$lab/bin/isolate" "$JAVA" \
    -XX:-UsePerfData -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xmn256m -cp "$lab/target/classes:$lab/target/lib/*" \
    -Dlab.project="$ROOT" -Dlab.files="$lab/target/bench" -Dlab.mrouteStandIn="$stand_in" -Dlab.captureMegabytes=32 \
    -Dbench.release="$RELEASE_DIR" -Dbench.frrBytesFile="$FRR_BYTES_FILE" org.pimfabric.lab.bench.LabBenchmarks "$@"
}
