# Sourced by the checks. Each leaves its screenshots and logs in build/checks/NAME.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
PYTHON=$ROOT/.venv/bin/python
EVIDENCE=$ROOT/build/checks
VERSION=$(sed -n 's/^__version__ = "\(.*\)".*/\1/p' "$ROOT/wcrt/version.py")
NOBODY=65534

step() { printf '\n== %s\n' "$*"; }

fail() {
    echo "FAILED: $*" >&2
    exit 1
}

need_root() { [ "$(id -u)" = 0 ] || fail "$0 changes user, so it must start as root"; }

need_packages() {
    local package missing=()
    for package; do
        [ "$(dpkg-query --show --showformat='${db:Status-Status}' "$package" 2>/dev/null)" = installed ] ||
            missing+=("$package")
    done
    [ ${#missing[@]} -gt 0 ] || return 0
    [ "$(id -u)" = 0 ] || fail "run this first: sudo apt-get install ${missing[*]}"
    apt-get update || true # one unreachable source need not stop the installation
    DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends "${missing[@]}"
}

# Sets SCRATCH to a folder outside the checkout, which other users can enter and which goes when the script ends.
make_scratch() {
    SCRATCH=$(mktemp -d)
    chmod 755 "$SCRATCH"
    trap 'rm -rf "$SCRATCH"' EXIT
}

# Makes FOLDER a place to run commands.sh in: it then needs nothing from the checkout.
stage() {
    mkdir -p "$1"
    cp "$ROOT/packaging/check/commands.sh" "$ROOT"/tests/tables/samples/three.{sav,xlsx} "$1"
    cp "$ROOT"/resources/examples/1\ *.wcrt "$1/example.wcrt"
    chmod -R a+rwX "$1"
}

# keeping NAME FOLDER COMMAND…: runs the command in a staged FOLDER, and keeps what it left there, pass or fail.
keeping() {
    local name=$1 folder=$2 status=0
    shift 2
    stage "$folder"
    (cd "$folder" && "$@") || status=$?
    rm -rf "${EVIDENCE:?}/$name"
    mkdir -p "$EVIDENCE"
    cp -R "$folder" "$EVIDENCE/$name"
    [ $status = 0 ] || fail "$name; see $EVIDENCE/$name"
}

XVFB=(xvfb-run --auto-servernum --server-args='-screen 0 1366x768x24 -nolisten tcp -extension GLX')
