# shellcheck shell=bash
# The "console" command: SSH to the running ONOS, with a key kept in its data folder.

help_console() {
  cat <<'EOF'
Usage: deploy/pimfabric console --data DIR [COMMAND...]

Opens the console of the ONOS that runs on DIR, or runs one command in it and exits with
that command's status. Whoever can read DIR needs no password.

  deploy/pimfabric console --data DIR pimfabric-mroute
EOF
}

cmd_console() {
  local folder=''
  case ${1-} in
    --data=*) folder=${1#*=}; shift ;;
    --data) folder=${2-}; shift 2 || true ;;
  esac
  [[ -n $folder ]] || usage_error "console needs --data DIR first"
  command -v ssh >/dev/null || die "ssh is not installed. deploy/pimfabric build installs it."
  use_data_dir "$folder"
  if [[ ! -e $DATA/onos.pid ]] || flock --nonblock --shared "$DATA" true; then
    die "no ONOS runs on the data folder $DATA"
  fi
  cd "$DATA/onos/keys" 2>/dev/null || die "cannot read $DATA/onos: it belongs to the user who started ONOS"
  authorize_console_key
  # Karaf hangs up as soon as a command ends, and ssh remarks on that whatever its log level.
  {
    ssh -F none -p 8101 -i console -o IdentitiesOnly=yes -o BatchMode=yes -o LogLevel=ERROR \
      -o UserKnownHostsFile=known_hosts -o StrictHostKeyChecking=accept-new -- onos@127.0.0.1 "$@" 2>&1 >&3 |
      sed '/^Connection to .* closed by remote host/d' >&2
  } 3>&1
}

# Karaf reads keys.properties at each sign-in.
authorize_console_key() (
  local key line keys=$KARAF_BASE/etc/keys.properties
  exec 8<.
  flock 8
  [[ -s console.pub ]] || { rm -f console && ssh-keygen -q -t ecdsa -N '' -C '' -f console; }
  read -r _ key _ <console.pub
  line="onos = $key,$ADMIN_ROLES"
  grep -qsxF "$line" "$keys" || echo "$line" >"$keys"
)
