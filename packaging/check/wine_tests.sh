#!/usr/bin/env bash
# Run the engine's tests in Windows Python under Wine. Arguments go to pytest, in place of the choice of tests.
source "$(dirname "$0")/common.sh"
source "$ROOT/packaging/windows/wine.sh"
cd "$ROOT"
[ $# -gt 0 ] || set -- -q --numprocesses=auto tests --ignore=tests/gui --ignore=tests/packaging

# Wine keeps its fonts elsewhere than Windows does, where Qt's offscreen platform is told to look.
cp /usr/share/fonts/truetype/dejavu/DejaVuSans{,-Bold}.ttf "$WINEPREFIX/drive_c/windows/Fonts"

step "The engine's tests under Wine"
$WINE "$WINDOWS_PYTHON" -m pytest -p no:cacheprovider "$@"
