# shellcheck shell=bash
# Mutation testing of the router, with PIT. It is too slow for "test".

MUTATED_PARTS=(gate sparse dense membership bsr)

help_mutate() {
  cat <<EOF
Usage: deploy/pimfabric mutate [PART...]

Puts small faults into the router's gate and state machines, one at a time, and runs their unit
tests against each. The exit status is 1 if they catch fewer than 90% in any part. The first
run downloads PIT. The report of each part is app/router/target/pit-reports/PART/index.html.

  PART   one of: ${MUTATED_PARTS[*]}. Without one, all of them.
EOF
}

# Sets the beginnings of the names of a part's classes and of its tests. Fewer tests make a run much shorter.
select_part() {
  case $1 in
    gate)
      classes=(core.{Gate,Policy,Quotas,RpInformant} link.RelayFilter sparse.MemberRoutes)
      tests=({Limits,Filters,StreamFilters,Encapsulation}Test rp. membership.Membership link.Forwarding dense.AutoRp)
      ;;
    sparse)
      classes=(sparse.{Asserts,Downstream,RptPrunes,RptUpstream,UpstreamJoin,Register,JoinPruneReceiver})
      tests=(sparse. {Limits,Filters,StreamFilters,Encapsulation}Test dense.Border)
      ;;
    dense) classes=(dense.{DenseAsserts,DenseUpstream,DownstreamPrunes,StateRefresher}) tests=(dense. LimitsTest LostContact) ;;
    membership) classes=(membership.{SourceFilter,Querier,SpecificQueries}) tests=(membership. LostContact Restart) ;;
    bsr) classes=(rp.{Zone,Advertiser,StoredBootstrap}) tests=(rp.) ;;
    *) usage_error "there is no part '$1'; choose from: ${MUTATED_PARTS[*]}" ;;
  esac
}

pit_patterns() {
  local patterns
  printf -v patterns 'org.pimfabric.router.%s*,' "$@"
  echo "${patterns%,}"
}

cmd_mutate() {
  local part classes tests failed=()
  (($# > 0)) || set -- "${MUTATED_PARTS[@]}"
  for part; do
    select_part "$part"
  done
  require_java
  for part; do
    select_part "$part"
    maven -Dquick -Pmutate -pl app/router -am process-test-classes -DreportsDirectory="target/pit-reports/$part" \
      -DtargetClasses="$(pit_patterns "${classes[@]}")" -DtargetTests="$(pit_patterns "${tests[@]}")" || failed+=("$part")
  done
  ((${#failed[@]} == 0)) || die "too many faults got through, or PIT failed, in: ${failed[*]}. The reason is above."
}
