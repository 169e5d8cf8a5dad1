# shellcheck shell=bash
# The part of "bench" that needs real switches: tests/lab's org.pimfabric.lab.bench.

# shellcheck disable=SC2034 # bench.sh reads it.
LAB_BENCHMARKS=(cold entries memory idle slowest-join install spread uplink-cuts restart channels
  joins flows latency forwarding link-cut)

# The lab's part of the row "heap" leaves its figure here.
FRR_BYTES_FILE=$ROOT/tests/lab/target/frr-bytes-per-route

# run_lab_benchmarks full|small ROW...
run_lab_benchmarks() {
  local lab=$ROOT/tests/lab stand_in=$ROOT/tests/lab/target/mroute-stand-in.so
  require_root "to make network namespaces for these benchmarks"
  install_lab_packages
  install_packages gcc libc6-dev
  gcc -shared -fPIC -Wall -Werror -o "$stand_in" "$lab/src/main/c/mroute-stand-in.c"

  # The lab's tests run ONOS on the quick compiler alone; here it runs as it does for a user.
  PIMFABRIC_JAVA_OPTS=${PIMFABRIC_JAVA_OPTS-} "$lab/bin/isolate" "$JAVA" \
    -XX:-UsePerfData -XX:+UseSerialGC -XX:TieredStopAtLevel=1 -Xmn256m -cp "$lab/target/classes:$lab/target/lib/*" \
    -Dlab.project="$ROOT" -Dlab.files="$lab/target/bench" -Dlab.mrouteStandIn="$stand_in" -Dlab.captureMegabytes=32 \
    -Dbench.frrBytesFile="$FRR_BYTES_FILE" org.pimfabric.lab.bench.LabBenchmarks "$@"
}
