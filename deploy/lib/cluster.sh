# shellcheck shell=bash
# The options --node and --cluster of "run".

# use_cluster NODE MEMBERS: sets NODE_ADDRESS and the array MEMBERS, which is empty for a single node.
use_cluster() {
  local member
  NODE_ADDRESS=${1:-127.0.0.1}
  MEMBERS=()
  [[ -n $1$2 ]] || return 0
  [[ -n $1 && -n $2 ]] || usage_error "--node and --cluster go together"
  mapfile -t MEMBERS < <(tr , '\n' <<<"$2" | LC_ALL=C sort -u)
  for member in "${MEMBERS[@]}"; do
    [[ $member. =~ ^((25[0-5]|2[0-4][0-9]|1[0-9][0-9]|[1-9]?[0-9])\.){4}$ ]] ||
      usage_error "--cluster takes IPv4 addresses with commas between them, not '$member'"
  done
  ((${#MEMBERS[@]} >= 3)) || usage_error "--cluster needs at least three nodes, so that a majority outlives the loss of one"
  [[ ,$2, == *,"$NODE_ADDRESS",* ]] || usage_error "--node $NODE_ADDRESS is not among --cluster $2"
}

require_node_address() {
  grep -A1 -x ".* ${NODE_ADDRESS//./\\.}" /proc/net/fib_trie | grep -q LOCAL ||
    die "--node $NODE_ADDRESS is not an address of this machine"
  require_free_port 5679 "the cluster's storage"
}

# The stores remember their members, so a data folder serves one node of one cluster for good.
write_cluster() {
  local role="a single node" kept=$DATA/onos/role member storage=''
  ((${#MEMBERS[@]} == 0)) || role="node $NODE_ADDRESS of the cluster ${MEMBERS[*]}"
  [[ -s $kept ]] || echo "$role" >"$kept"
  [[ $(<"$kept") == "$role" ]] || die "the data folder $DATA belongs to $(<"$kept"), not to $role. Give another folder."
  ((${#MEMBERS[@]})) || return 0

  for member in "${MEMBERS[@]}"; do
    storage+="${storage:+, }{\"id\": \"storage-$member\", \"ip\": \"$member\", \"port\": 5679}"
  done
  mkdir -p "$DATA/onos/config"
  cat >"$DATA/onos/config/cluster.json" <<EOF
{"name": "pimfabric", "node": {"id": "$NODE_ADDRESS", "ip": "$NODE_ADDRESS", "port": 9876}, "storage": [$storage]}
EOF
  say "This is $role; it is ready once most of them run"
}
