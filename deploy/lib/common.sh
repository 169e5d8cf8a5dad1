# shellcheck shell=bash
# Messages, and the preconditions that several commands share.

say() { printf '==> %s\n' "$*" >&2; }

die() {
  printf 'pimfabric: %s\n' "$*" >&2
  exit 1
}

usage_error() {
  printf 'pimfabric: %s (see deploy/pimfabric --help)\n' "$*" >&2
  exit 2
}

project_version() {
  sed -n 's#^  <version>\(.*\)</version>$#\1#p' "$ROOT/pom.xml"
}

# require_root WHY
require_root() {
  ((EUID == 0)) || die "not root: root is needed $1. Run it again with sudo."
}

# require_built PATH
require_built() {
  [[ -e $1 ]] || die "${1#"$ROOT"/} is not built. Run deploy/pimfabric build first."
}

# Prints the major version of the JDK in a folder, or nothing if it holds no JDK.
jdk_version() {
  if [[ -x $1/bin/java && -x $1/bin/javac && -r $1/release ]]; then
    sed -n 's/^JAVA_VERSION="\(1\.\)\?\([0-9]*\).*/\2/p' "$1/release"
  fi
}

# Sets JAVA_HOME and JAVA, or fails if there is no JDK 17. ONOS's libraries do not start on later ones.
find_java() {
  local home version on_path
  if [[ -n ${JAVA_HOME-} ]]; then
    version=$(jdk_version "$JAVA_HOME")
    [[ $version == 17 ]] || die "wrong JDK: JAVA_HOME is $JAVA_HOME, which holds ${version:+JDK }${version:-no JDK}." \
      "Point it at JDK 17, or unset it."
  fi
  on_path=$(readlink -f "$(command -v javac)" || true)
  for home in "${JAVA_HOME-}" "${on_path%/bin/javac}" /usr/lib/jvm/*; do
    if [[ -n $home && $(jdk_version "$home") == 17 ]]; then
      JAVA_HOME=$(readlink -f "$home")
      # shellcheck disable=SC2034 # for the other libraries
      JAVA=$JAVA_HOME/bin/java
      export JAVA_HOME
      return
    fi
  done
  return 1
}

require_java() {
  find_java || die "JDK 17 is not installed. deploy/pimfabric build installs it."
}
