#!/usr/bin/env bash
# Turns the GitHub action's inputs into arguments. src/cli/commands/action.ts reads the inputs that are no flags of "check".
set -euo pipefail

args=(action --format github)

# Adds each line of $2 as an argument, without the white space around it, after the prefix $1.
add_lines() {
  while IFS=$' \t' read -r line; do
    if [ -n "$line" ]; then args+=("$1$line"); fi
  done <<<"${2//$'\r'/}"
}

add_lines --base= "${INPUT_BASE:-}"
add_lines --fail-on= "${INPUT_FAIL_ON:-}"
add_lines --config= "${INPUT_CONFIG:-}"
add_lines --traffic= "${INPUT_TRAFFIC:-}"
if [ -n "${INPUT_GENERATE:-}" ]; then args+=("--generate=${INPUT_GENERATE%$'\n'}"); fi
add_lines '' "${INPUT_ARGS:-}"
args+=(--)
add_lines '' "${INPUT_SPECS:-}"

# Git Bash would hand /beta/** to Node as C:/Program Files/Git/beta/**. With that turned off, the script's path is converted here.
script=$(dirname "$0")/specdelta.js
if command -v cygpath >/dev/null; then script=$(cygpath --windows "$script"); fi
export MSYS_NO_PATHCONV=1 MSYS2_ARG_CONV_EXCL='*'

exec node "$script" "${args[@]}"
