# shellcheck shell=bash
# Installs what is missing, from Debian's packages.

LAB_PACKAGES=(openvswitch-switch frr user-mode-linux kmod tshark tcpdump ethtool iproute2 libpcap0.8 procps
  openssh-client curl)
CHECK_PACKAGES=(chromium chromium-driver shellcheck)
# The lab starts these daemons itself, inside its own namespaces. Each service is named after its package.
SERVICE_PACKAGES=(openvswitch-switch frr uml-utilities)
SERVICE_POLICY=/usr/sbin/policy-rc.d

is_installed() {
  [[ $(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null) == installed ]]
}

# install_packages NAME...: needs root only if one of them is missing.
install_packages() {
  local package missing=() services=()
  for package; do
    is_installed "$package" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  command -v apt-get >/dev/null || die "set-up needs Debian's apt-get, to install: ${missing[*]}"
  require_root "to install ${missing[*]}"
  for package in "${SERVICE_PACKAGES[@]}"; do
    is_installed "$package" || services+=("$package")
  done

  say "Installing with apt-get: ${missing[*]}"
  apt-get -q update >&2 || say "apt-get update failed; trying the package lists at hand"
  (
    forbid_service_starts
    trap 'allow_service_starts; disable_services "${services[@]}"' EXIT
    DEBIAN_FRONTEND=noninteractive apt-get -q -y -o DPkg::Lock::Timeout=300 --no-install-recommends \
      install "${missing[@]}" >&2 </dev/null
  ) || die "apt-get could not install ${missing[*]}; its reason is above."
}

# Debian starts a service as it installs it, unless the policy script answers 101.
forbid_service_starts() {
  if [[ -e $SERVICE_POLICY ]] && ! grep -q pimfabric "$SERVICE_POLICY"; then
    mv "$SERVICE_POLICY" "$SERVICE_POLICY.before-pimfabric"
  fi
  printf '#!/bin/sh\n# Left by an interrupted deploy/pimfabric; safe to delete.\nexit 101\n' >"$SERVICE_POLICY"
  chmod +x "$SERVICE_POLICY"
}

allow_service_starts() {
  rm -f "$SERVICE_POLICY"
  [[ ! -e $SERVICE_POLICY.before-pimfabric ]] || mv "$SERVICE_POLICY.before-pimfabric" "$SERVICE_POLICY"
}

# Keeps the services that we brought in from starting at the next boot.
disable_services() {
  local service
  for service; do
    is_installed "$service" || continue
    say "Disabling the system service $service"
    [[ ! -x /etc/init.d/$service ]] || update-rc.d "$service" disable
    rm -f /etc/systemd/system/*.wants/"$service".service /etc/systemd/system/*.requires/"$service".service
  done
}

install_build_packages() {
  find_java || install_packages openjdk-17-jdk-headless
  require_java
  command -v mvn >/dev/null || install_packages maven
  command -v npm >/dev/null || install_packages nodejs npm
  command -v ssh >/dev/null || install_packages openssh-client
}

install_lab_packages() {
  install_packages "${LAB_PACKAGES[@]}"
}

install_check_packages() {
  install_packages "${CHECK_PACKAGES[@]}"
}
