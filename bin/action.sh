#!/usr/bin/env bash
# The GitHub action's check. See action.yml for the inputs.
set -euo pipefail

args=(check --format github)

add_lines() {
  while IFS= read -r line; do
    if [ -n "$line" ]; then args+=("$line"); fi
  done <<<"$1"
}

base=${INPUT_BASE:-${GITHUB_BASE_REF:+origin/$GITHUB_BASE_REF}}
if [ -n "$base" ]; then
  args+=("--base=$base")
elif [ "$(grep -c . <<<"${INPUT_SPECS:-}")" -eq 2 ]; then
  # Without --base, two specs would be compared with each other.
  echo 'specdelta: outside a pull request, set the "base" input' >&2
  exit 2
fi
if [ -n "${INPUT_FAIL_ON:-}" ]; then args+=("--fail-on=$INPUT_FAIL_ON"); fi
if [ -n "${INPUT_CONFIG:-}" ]; then args+=("--config=$INPUT_CONFIG"); fi
add_lines "${INPUT_ARGS:-}"
args+=(--)
add_lines "${INPUT_SPECS:-}"

exec node "$(dirname "$0")/specdelta.js" "${args[@]}"
