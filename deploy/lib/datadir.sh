# shellcheck shell=bash
# The data folder of "run". docs/embedded-onos.md shows its layout.

DATA_FORMAT=1
ONOS_HOME=$ROOT/deploy/target/onos

# use_data_dir DIR: sets DATA, and KARAF_BASE below it.
use_data_dir() {
  DATA=$(readlink -m -- "$1")
  KARAF_BASE=$DATA/onos/karaf
}

# Creates the folder if need be, and locks it for as long as this process lives, through exec too.
claim_data_dir() {
  local format
  mkdir -p "$DATA" 2>/dev/null || true
  [[ -d $DATA && -w $DATA ]] || die "cannot write to the data folder $DATA"
  exec 9<"$DATA"
  # A process that was just killed takes a moment to let go.
  flock --wait 3 9 || die "the data folder $DATA is in use by process $(cat "$DATA/onos.pid" 2>/dev/null)"
  if [[ -s $DATA/format ]]; then
    format=$(head -c 40 "$DATA/format")
    [[ $format == "$DATA_FORMAT" ]] ||
      die "the data folder $DATA has format $format, and this version reads format $DATA_FORMAT. Give another folder."
  else
    [[ ! -e $DATA/onos ]] || die "$DATA/onos was not made by PIM Fabric. Give another data folder."
    echo "$DATA_FORMAT" >"$DATA/format"
  fi
  mkdir -p "$DATA/log" "$KARAF_BASE"
  chmod 700 "$DATA/onos"
  echo $$ >"$DATA/onos.pid"
}

# Only ONOS's stores and the keys last from run to run. The rest is laid anew from the build, so
# that neither a kill nor a rebuild leaves anything stale.
lay_out_karaf() {
  rm -rf "${KARAF_BASE:?}"/{etc,system,instances,data/cache,data/tmp}
  mkdir -p "$KARAF_BASE"/{system,data/tmp} "$DATA/onos/keys"
  cp -r "$ONOS_HOME/etc" "$KARAF_BASE/"
  # The JVM looks its own name up, which stalls where no name server is in reach.
  echo "127.0.0.1 localhost $HOSTNAME" >"$KARAF_BASE/etc/hosts"
}

# stage_app OAR: puts the app where ONOS looks for the apps to activate at boot.
stage_app() {
  local app=$DATA/onos/apps/org.pimfabric
  rm -rf "$app"
  mkdir -p "$app"
  cp "$1" "$app/org.pimfabric.oar"
  (cd "$app" && "$JAVA_HOME/bin/jar" --extract <org.pimfabric.oar) || die "cannot unpack $1"
  touch "$app/active"
  for app in "$DATA"/onos/apps/*/m2; do
    cp -r "$app/." "$KARAF_BASE/system/"
  done
}

# user_line NAME PASSWORD ROLES
user_line() {
  local hash
  hash=$(printf %s "$2" | sha256sum)
  echo "$1 = {CRYPT}${hash%% *}{CRYPT},$3"
}

ADMIN_ROLES=admin,manager,viewer,systembundles,ssh

write_users() {
  local password=${PIMFABRIC_PASSWORD-} kept=$DATA/onos/keys/password
  if [[ -z $password ]]; then
    [[ -s $kept ]] || head -c 18 /dev/urandom | base64 | tr '+/' 'xy' >"$kept"
    password=$(<"$kept")
    echo "Sign in as onos with the password $password"
  fi
  {
    user_line onos "$password" "$ADMIN_ROLES"
    [[ -z ${PIMFABRIC_VIEWER_PASSWORD-} ]] || user_line viewer "$PIMFABRIC_VIEWER_PASSWORD" viewer
  } >"$KARAF_BASE/etc/users.properties"
}
