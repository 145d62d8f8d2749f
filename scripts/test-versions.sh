#!/bin/sh
# Test both ends of what pyproject.toml allows, each in a virtual environment of its own.
#
#   lowest  the least version of every library, on PYTHON (python3)
#   newest  the newest libraries, on NEWEST_PYTHON (the newest on the PATH or in pyenv)
#
# Name one end to test it alone.
set -eu
cd "$(dirname "$0")/.."

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
trap 'exit 130' INT TERM

newest_python() {
    for minor in $(seq 20 -1 11); do
        for python in "python3.$minor" "${PYENV_ROOT:-$HOME/.pyenv}/versions/3.$minor".*/bin/python; do
            if "$python" -c '' 2> /dev/null; then
                echo "$python"
                return
            fi
        done
    done
    echo python3
}

for end in ${*:-lowest newest}; do
    case $end in
        lowest)
            python=${PYTHON:-python3}
            sed -n '/^dependencies = \[/,/^]/s/^ *"\([^"]*\)>=\([^"]*\)".*/\1==\2/p' pyproject.toml
            ;;
        newest) python=${NEWEST_PYTHON:-$(newest_python)} ;;
        *) echo "error: $end is neither lowest nor newest" >&2; exit 2 ;;
    esac > "$scratch/constraints.txt"
    echo "== $end libraries, on $("$python" --version)"
    "$python" -m venv "$scratch/$end"
    bin=$scratch/$end/bin
    "$bin/pip" install --quiet --no-compile --prefer-binary --constraint "$scratch/constraints.txt" \
        --editable '.[topohub]' hypothesis jsonschema pytest pytest-rerunfailures pytest-timeout \
        pytest-xdist selenium
    # Between them these use every library. TESTS names others.
    # shellcheck disable=SC2086
    PYTHONDONTWRITEBYTECODE='' "$bin/pytest" -q ${TESTS:-tests/dpda/scenario tests/dpda/importers \
        tests/dpda/report/test_command.py tests/dpda/report/test_server.py tests/coordinator/deploy tests/dpda/cli/test_commands.py \
        tests/node_daemon/process/test_connections.py tests/dpda/test_fit.py tests/node_daemon/solve/test_moment_set.py tests/dpda/reference/test_reference.py}
done
