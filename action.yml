name: specdelta
description: Fail a pull request on breaking OpenAPI changes, with annotations, a job summary and a comment.
branding:
  icon: git-pull-request
  color: blue
inputs:
  specs:
    description: The specs to check, one path, folder or glob a line. By default, the config's specs, or openapi.yaml, or else every spec that git tracks.
  base:
    description: The git revision to compare with. By default, the target of the pull request or merge queue, or the commit before the push.
  old:
    description: A file, URL or REV:path to compare the spec with, on any event, in place of a base.
  fail-on:
    description: error, warning, info or never. By default, the config file's setting, or error.
  config:
    description: The config file. By default, the nearest specdelta.yaml.
  generate:
    description: A bash script that writes the specs, and stops at its first failure. It runs in the work tree, and in a checkout of the base.
  compose:
    description: true if all the specs are one API.
  traffic:
    description: Recordings, pacts or usage summaries, one path a line.
  changelog:
    description: true adds the release notes, compatible changes included, to the job summary and the comment.
  waive-label:
    description: A pull request with this label passes. Its findings and the outputs stay as they are.
  token:
    description: A token with "pull-requests" write permission, to keep a comment on the pull request. By default there is no comment.
  args:
    description: Further flags for "specdelta check", one argument a line.
outputs:
  breaking:
    description: true if there is an error, or a change that breaks a recorded call, that is not accepted. Otherwise false.
    value: ${{ steps.check.outputs.breaking }}
  errors:
    description: The number of errors that are not accepted.
    value: ${{ steps.check.outputs.errors }}
  warnings:
    description: The number of warnings that are not accepted.
    value: ${{ steps.check.outputs.warnings }}
  bump:
    description: The version bump that the changes need, accepted or not. major, minor, patch or none.
    value: ${{ steps.check.outputs.bump }}
runs:
  using: composite
  steps:
    - name: Install specdelta
      shell: bash
      # An installed package is built already; a checkout of the repository is not.
      run: |
        cd "$GITHUB_ACTION_PATH"
        [ -f dist/cli.cjs ] || { npm ci --include=dev --ignore-scripts && node scripts/build.js; }
    - name: Check for breaking changes
      id: check
      shell: bash
      # Inputs go through the environment, so that none is ever read as shell code.
      env:
        INPUT_SPECS: ${{ inputs.specs }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_OLD: ${{ inputs.old }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_GENERATE: ${{ inputs.generate }}
        INPUT_COMPOSE: ${{ inputs.compose }}
        INPUT_TRAFFIC: ${{ inputs.traffic }}
        INPUT_CHANGELOG: ${{ inputs.changelog }}
        INPUT_WAIVE_LABEL: ${{ inputs.waive-label }}
        INPUT_TOKEN: ${{ inputs.token }}
        INPUT_ARGS: ${{ inputs.args }}
      run: bash "$GITHUB_ACTION_PATH/bin/action.sh"
