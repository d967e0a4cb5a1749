#!/usr/bin/env bash
# Install a built wheel, and the last commit from a git URL, outside the checkout, and run both commands of each.
source "$(dirname "$0")/common.sh"
need_packages git xvfb xauth
make_scratch

try() {
    local name=$1 requirement=$2
    "$PYTHON" -m venv "$SCRATCH/$name"
    "$SCRATCH/$name/bin/pip" install --quiet "$requirement"
    keeping "$name" "$SCRATCH/$name-work" env -u PYTHONPATH WCRT_SETTINGS_DIR="$SCRATCH/settings" QT_QPA_PLATFORM=xcb \
        timeout 900 "${XVFB[@]}" sh commands.sh "$SCRATCH/$name/bin"
}

step "A wheel, built by way of the source archive"
"$PYTHON" -m build --outdir "$SCRATCH/built" "$ROOT" >"$SCRATCH/build.log" 2>&1 || fail "$(cat "$SCRATCH/build.log")"
try wheel "$SCRATCH/built/wcrt-$VERSION-py3-none-any.whl"

step "A git URL"
try git-url "git+$("$PYTHON" -c 'import pathlib, sys; print(pathlib.Path(sys.argv[1]).as_uri())' "$ROOT")"
