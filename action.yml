name: specdelta
description: Fail a pull request on breaking OpenAPI changes, with annotations and a job summary.
branding:
  icon: git-pull-request
  color: blue
inputs:
  specs:
    description: The specs to check, one path a line.
    default: openapi.yaml
  base:
    description: The git revision to compare with. By default, the branch that the pull request targets.
  fail-on:
    description: error, warning, info or never. By default, the config file's setting, or error.
  config:
    description: The config file. By default, the nearest specdelta.yaml.
  args:
    description: Further flags for "specdelta check", one argument a line.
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
      shell: bash
      # Inputs go through the environment, so that none is ever read as shell code.
      env:
        INPUT_SPECS: ${{ inputs.specs }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_CONFIG: ${{ inputs.config }}
        INPUT_ARGS: ${{ inputs.args }}
      run: bash "$GITHUB_ACTION_PATH/bin/action.sh"
