#!/usr/bin/env bash
# Usage: run.sh FUZZER [LIBFUZZER-OPTION...]
#
# Runs the libFuzzer target, seeded with the cases and the examples. The corpus that it grows, and
# any input that crashes, are kept beside the fuzzer's bin folder, so a later run carries on.
set -euo pipefail

fuzzer=${1:?name the fuzzer, such as build/fuzz/bin/pcf-fuzz-readers}
shift
here=$(dirname "$0")
kept=$(dirname "$fuzzer")/..
mkdir -p "$kept/corpus"

# pcfc's parsers recurse on a deep stack of their own. Here they use the process's.
ulimit -s 65536
# Recording who allocated each block is slow. Run a crash again without this script.
export ASAN_OPTIONS=${ASAN_OPTIONS:-malloc_context_size=0:quarantine_size_mb=16}
exec "$fuzzer" -dict="$here/tokens.dict" -max_len=2048 -timeout=25 -print_funcs=0 \
  -artifact_prefix="$kept/" "$@" \
  "$kept/corpus" "$here/../../tests/cases" "$here/../../pcf-examples"
