# Sourced by the other scripts: `prepare [EXTRAS]` makes .venv and installs this checkout into it.
root=$(CDPATH='' cd -- "$(dirname -- "$0")/.." && pwd)
bin="$root/.venv/bin"

find_python() {
    for candidate in ${PYTHON:+"$PYTHON"} python3 python3.13 python3.12 python3.11 python; do
        if "$candidate" -c 'import sys; sys.exit(sys.version_info < (3, 11))' 2>/dev/null; then
            echo "$candidate"
            return
        fi
    done
    echo "error: cnp-islands needs Python 3.11 or later; put it on PATH or name it in PYTHON" >&2
    return 1
}

prepare() {
    # The stamp is a copy of the pyproject.toml that was installed, so a changed one installs again.
    stamp="$root/.venv/installed-${1:-core}.toml"
    if cmp -s "$root/pyproject.toml" "$stamp" && "$bin/cnp-islands" --version >/dev/null 2>&1; then
        return
    fi
    echo "Installing into $root/.venv; the first time takes a minute or two." >&2
    if ! "$bin/python" -m pip --version >/dev/null 2>&1; then
        python=$(find_python)
        "$python" -m venv "$root/.venv" >&2
    fi
    (cd "$root" && "$bin/python" -m pip install --quiet --disable-pip-version-check --editable ".${1:+[$1]}" >&2)
    cp "$root/pyproject.toml" "$stamp"
}
