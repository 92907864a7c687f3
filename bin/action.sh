#!/usr/bin/env bash
# Turns the GitHub action's inputs into arguments. See action.yml for the inputs, and src/cli/commands/action.ts for the rest.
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
case ${INPUT_COMPOSE:-false} in
  true | True | TRUE) args+=(--compose) ;;
  false | False | FALSE) ;;
  *)
    echo 'specdelta: the "compose" input must be true or false' >&2
    exit 2
    ;;
esac
add_lines '' "${INPUT_ARGS:-}"
args+=(--)
add_lines '' "${INPUT_SPECS:-}"

exec node "$(dirname "$0")/specdelta.js" "${args[@]}"
