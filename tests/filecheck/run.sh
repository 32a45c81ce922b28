#!/bin/bash
# Usage: run.sh PCFC FILECHECK TEST
#
# Runs each RUN line of TEST as a shell command, as LLVM's lit does. %s stands for the test's path.
#
#     -- RUN: pcfc %s --emit=lrec-opt | FileCheck %s
#     -- CHECK: add
set -euo pipefail

compiler=$1 checker=$2 test=$3

pcfc() { "$compiler" --verify-each "$@"; }
FileCheck() { "$checker" "$@"; }

mapfile -t commands < <(sed -n 's/^-- *RUN: *//p' "$test")
if ((${#commands[@]} == 0)); then
  echo "$test: error: no '-- RUN:' line says what to run" >&2
  exit 1
fi

for command in "${commands[@]}"; do
  command=${command//%s/"${test@Q}"}
  echo "$command"
  eval "$command"
done
