# shellcheck shell=bash
# The commands that run Maven.

maven() {
  (cd "$ROOT" && mvn --batch-mode --no-transfer-progress "$@")
}

# Prints one line for each module, and everything once something has gone wrong.
show_progress() {
  sed -u -n -e '/^\[ERROR\]/,$ {p;d}' -e 's/^\[INFO\] Building \(.*[^ ]\) *\(\[[0-9]*\/[0-9]*\]\)$/    \2 \1/p' >&2
}

build_all() {
  install_build_packages
  say "Building (the first build downloads ONOS, Karaf and Maven's plugins)"
  maven -Dquick -DskipTests package 2>&1 | show_progress || die "the build failed; Maven's reason is above."
}

help_build() {
  cat <<'EOF'
Usage: deploy/pimfabric build

Builds the app (deploy/target/pimfabric-VERSION.oar), the embedded ONOS and the tools,
without running checks or tests. Installs JDK 17, Maven, Node.js and an SSH client if
they are missing; only that needs root.
EOF
}

cmd_build() {
  (($# == 0)) || usage_error "build takes no arguments"
  build_all
  say "Built deploy/target/pimfabric-$(project_version).oar"
}

help_test() {
  cat <<EOF
Usage: deploy/pimfabric test

Runs every check and test, the lab included, on a clean build. Needs root. Installs what is
missing of JDK 17, Maven, Node.js, npm and these Debian packages, and starts no service:

$(fold -s -w 90 <<<"${LAB_PACKAGES[*]} ${CHECK_PACKAGES[*]}")
EOF
}

shell_scripts() {
  grep -rlIZE --exclude-dir={.git,target,node_modules} '^#(!/usr/bin/env bash|!/bin/(ba)?sh| shellcheck shell=bash)$' "$ROOT"
}

cmd_test() {
  (($# == 0)) || usage_error "test takes no arguments"
  require_root "for the lab's network namespaces"
  install_build_packages
  install_lab_packages
  install_check_packages
  say "Checking the shell scripts"
  shell_scripts | xargs -0 shellcheck || die "ShellCheck found the faults above."
  say "Running every check and test"
  # Without "clean", classes left by "build" would escape the compiler's checks.
  maven clean verify || die "a check or test failed; Maven's reason is above."
  say "Running the demo"
  "$ROOT/deploy/pimfabric" demo --once || die "the demo failed; its reason is above."
  say "All checks and tests passed"
}
