# shellcheck shell=bash
# deploy/pimfabric bench. tests/bench measures the rows that need no switch; bench-lab.sh has the others.

PROCESS_BENCHMARKS=(codec heap join-time replan)

help_bench() {
  cat <<EOF
Usage: deploy/pimfabric bench [--small] [ROW...]

Builds, then measures the product and its baselines, and prints median, p99 and ratio. With no ROW
it runs them all. Use an idle machine with 5 GB free. docs/performance.md describes each row.

  In one process:       ${PROCESS_BENCHMARKS[*]} (heap needs root for its baseline)
  In the lab, as root:  $(fold -s -w 76 <<<"${LAB_BENCHMARKS[*]}" | sed '2,$s/^/                        /')

  --small   Small sizes and few repetitions: shows that a row works, and little else.

The exit status is 0 if every row was measured, whether or not it met its target.
EOF
}

cmd_bench() {
  local size=full argument frr_bytes="" in_process=() in_lab=() built=$ROOT/tests/bench/target
  for argument; do
    if [[ $argument == --small ]]; then
      size=small
    elif is_one_of "$argument" "${PROCESS_BENCHMARKS[@]}"; then
      in_process+=("$argument")
    elif is_one_of "$argument" "${LAB_BENCHMARKS[@]}"; then
      in_lab+=("$argument")
    else
      usage_error "bench does not know '$argument'; its rows are ${PROCESS_BENCHMARKS[*]} ${LAB_BENCHMARKS[*]}"
    fi
  done
  if ((${#in_process[@]} + ${#in_lab[@]} == 0)); then
    in_process=("${PROCESS_BENCHMARKS[@]}")
    in_lab=("${LAB_BENCHMARKS[@]}")
  fi
  ((${#in_lab[@]} == 0)) || require_root "for the rows that run in the lab (${in_lab[*]})"
  build_all

  printf '%s, %s cores, JDK %s\n' "$(sed -n '/^model name/ {s/.*: //p;q}' /proc/cpuinfo)" "$(nproc)" "$(jdk_version "$JAVA_HOME")"
  if ((EUID == 0)) && is_one_of heap "${in_process[@]}"; then
    run_lab_benchmarks "$size" heap
    frr_bytes=$(<"$FRR_BYTES_FILE")
  fi
  if ((${#in_process[@]})); then
    # Without AlwaysPreTouch, a short benchmark times the kernel's first touch of each page of the heap.
    "$JAVA" -Xms2g -Xmx2g -XX:+UseG1GC -XX:+AlwaysPreTouch -Dbench.frrBytes="$frr_bytes" -cp "$built/classes:$built/lib/*" \
      org.pimfabric.bench.Bench "$size" "${in_process[@]}" ||
      die "a benchmark failed; its reason is above."
  fi
  ((${#in_lab[@]} == 0)) || run_lab_benchmarks "$size" "${in_lab[@]}"
}

# is_one_of WORD CANDIDATE...
is_one_of() {
  local word=$1 candidate
  shift
  for candidate; do
    [[ $candidate != "$word" ]] || return 0
  done
  return 1
}
