name: lispread
description: Find read errors in Racket, Common Lisp and Scheme, and annotate the pull request.
inputs:
  paths:
    description: Files and folders to check, one on each line.
    default: .
  exclude:
    description: Patterns to leave out, as in .gitignore, one on each line.
    default: ""
  fail-on:
    description: The least severity that fails the step, `error` or `warning`.
    default: error
  lint:
    description: If `true`, also report malformed forms, wrong argument counts and unbound names.
    default: "false"
  sarif-file:
    description: If set, a SARIF log is also written to this path.
    default: ""
runs:
  using: composite
  steps:
    - id: python
      uses: actions/setup-python@v5
      with:
        python-version: "3.12"
        update-environment: false
    # Inputs reach the script as variables, so no shell ever parses them.
    - shell: bash
      env:
        PYTHON: ${{ steps.python.outputs.python-path }}
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_EXCLUDE: ${{ inputs.exclude }}
        INPUT_FAIL_ON: ${{ inputs.fail-on }}
        INPUT_LINT: ${{ inputs.lint }}
        INPUT_SARIF_FILE: ${{ inputs.sarif-file }}
      run: |
        # Compiling takes longer than it would save on one check.
        LISPREAD_INTERPRETED=1 "$PYTHON" -P -m pip install -q --target "$RUNNER_TEMP/lispread" "$GITHUB_ACTION_PATH"
        lispread() { PYTHONPATH="$RUNNER_TEMP/lispread" "$PYTHON" -P -m lispread_server "$@"; }
        arguments=("--fail-on=$INPUT_FAIL_ON")
        [ "${INPUT_LINT:-}" != true ] || arguments+=(--lint)
        while IFS= read -r line; do [ -z "$line" ] || arguments+=("--exclude=$line"); done <<<"$INPUT_EXCLUDE"
        arguments+=(--)
        while IFS= read -r line; do [ -z "$line" ] || arguments+=("$line"); done <<<"$INPUT_PATHS"
        if [ -n "$INPUT_SARIF_FILE" ]; then
          mkdir -p -- "$(dirname -- "$INPUT_SARIF_FILE")"
          : >"$INPUT_SARIF_FILE"
          # The run below reports what this one finds.
          lispread check --format sarif "${arguments[@]}" >"$INPUT_SARIF_FILE" || true
        fi
        lispread check --format github "${arguments[@]}"
