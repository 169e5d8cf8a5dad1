# shellcheck shell=bash
# The "run" command. It ends by becoming the JVM, so there is only ever one process to stop or kill;
# org.pimfabric.providers.startup then applies the configuration and prints the "ready" line.

help_run() {
  cat <<'EOF'
Usage: deploy/pimfabric run --config FILE --data DIR [--node ADDRESS --cluster ADDRESS,...]

Runs the embedded ONOS with the app in the foreground, until Ctrl-C or SIGTERM. Prints a line
that starts with "ready" once the configuration is applied. Switches connect to port 6653;
REST and the page are on 127.0.0.1:8181, the console on 127.0.0.1:8101.

  --config FILE   the network configuration (JSON), applied at every start
  --data DIR      where ONOS keeps its stores and its log (log/karaf.log); created if missing
  --node ADDRESS  this machine's IPv4 address in a cluster
  --cluster LIST  the addresses of all the cluster's nodes, three or more

Environment:
  PIMFABRIC_PASSWORD          the password of the user onos; if unset, one is generated and shown
  PIMFABRIC_VIEWER_PASSWORD   adds the read-only user viewer, with this password
  PIMFABRIC_JAVA_OPTS         more options for the JVM, such as -Xmx4g
EOF
}

cmd_run() {
  local config='' folder='' node='' cluster='' oar netcfg
  while (($#)); do
    case $1 in
      --*=*) set -- "${1%%=*}" "${1#*=}" "${@:2}"; continue ;;
      --config) config=${2-} ;;
      --data) folder=${2-} ;;
      --node) node=${2-} ;;
      --cluster) cluster=${2-} ;;
      *) usage_error "run does not know '$1'" ;;
    esac
    shift 2 || shift
  done
  [[ -n $config ]] || usage_error "run needs --config FILE"
  [[ -n $folder ]] || usage_error "run needs --data DIR"
  use_cluster "$node" "$cluster"
  [[ -e $config ]] || die "the configuration file $config does not exist"
  [[ -r $config && ! -d $config ]] || die "cannot read the configuration file $config"
  require_plain_password PIMFABRIC_PASSWORD
  require_plain_password PIMFABRIC_VIEWER_PASSWORD
  require_java
  oar=$ROOT/deploy/target/pimfabric-$(project_version).oar
  require_built "$oar"
  require_built "$ONOS_HOME/etc/startup.properties"
  netcfg=$(run_tool check --print -- "$config") || die "nothing was started: mend $config first"

  use_data_dir "$folder"
  claim_data_dir
  require_network
  write_cluster
  lay_out_karaf
  stage_app "$oar"
  write_users
  printf '%s\n' "$netcfg" >"$DATA/onos/wanted.json"
  say "Starting ONOS; its log is $DATA/log/karaf.log"
  become_onos
}

# HTTP clients and ONOS's web server disagree on how other characters are encoded.
require_plain_password() {
  local LC_ALL=C
  [[ ${!1-} != *[^[:print:]]* ]] || die "$1 may hold only printable ASCII characters"
}

require_network() {
  grep -q 127.0.0.1 /proc/net/fib_trie || die "the loopback interface is down (ip link set lo up)"
  require_free_port 6653 OpenFlow
  require_free_port 6633 "OpenFlow's older port number"
  require_free_port 8181 REST
  require_free_port 8101 "the console"
  require_free_port 9876 "ONOS's stores"
  ((${#MEMBERS[@]} == 0)) || require_node_address
}

# require_free_port PORT USE
require_free_port() {
  local listening
  printf -v listening ':%04X [0-9A-F]*:0000 0A ' "$1"
  if grep -qs "$listening" /proc/net/tcp /proc/net/tcp6; then
    die "port $1, needed for $2, is taken. To see by what: ss -ltnp sport = :$1"
  fi
}

become_onos() {
  local package options=() user_options
  for package in lang lang.invoke net nio security util util.concurrent.atomic; do
    options+=("--add-opens=java.base/java.$package=ALL-UNNAMED")
  done
  for package in file ftp http https jar; do
    options+=("--add-exports=java.base/sun.net.www.protocol.$package=ALL-UNNAMED")
  done
  read -r -a user_options <<<"${PIMFABRIC_JAVA_OPTS-}"
  # G1 on any machine, and a heap of 60% of the memory up to 1,920 MB, which keeps the process under 2.5 GB. These only
  # steer the JVM's own choice, so they cannot clash with a collector, -Xms or -Xmx of the user's.
  options+=(-XX:+AlwaysActAsServerClassMachine -XX:MaxGCPauseMillis=50)
  [[ ${PIMFABRIC_JAVA_OPTS-} == *RAM* ]] || options+=(-XX:MaxRAMPercentage=60 -XX:ErgoHeapSizeLimit=1920m)
  cd "$KARAF_BASE" || exit
  # A growing heap faults its pages in, which is slow in a virtual machine; huge pages make that rare.
  # Without cluster.messaging.interfaces, Atomix listens on every address.
  # A shell starts background jobs with SIGINT ignored, and the JVM would keep it so.
  exec env --default-signal=INT,TERM -u PIMFABRIC_PASSWORD -u PIMFABRIC_VIEWER_PASSWORD ONOS_IP=127.0.0.1 LC_ALL=C.UTF-8 \
    "$JAVA" "${options[@]}" -XX:+ExitOnOutOfMemoryError -XX:-UsePerfData -XX:+UseTransparentHugePages "${user_options[@]}" \
    -Dkaraf.home="$ONOS_HOME" -Dkaraf.base="$KARAF_BASE" -Dkaraf.etc="$KARAF_BASE/etc" \
    -Dkaraf.data="$KARAF_BASE/data" -Dkaraf.instances="$KARAF_BASE/instances" -Dkaraf.log="$DATA/log" \
    -Djava.io.tmpdir="$KARAF_BASE/data/tmp" -Djdk.net.hosts.file=etc/hosts \
    -Dcluster.messaging.interfaces.0="$NODE_ADDRESS" -Djava.util.logging.config.file=etc/java.util.logging.properties \
    -classpath "$ONOS_HOME/lib/boot/*:$ONOS_HOME/lib/jdk9plus/*" org.apache.karaf.main.Main </dev/null
}
