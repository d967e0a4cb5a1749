#!/usr/bin/env bash
# On macOS: copy the app out of the disk image in dist/, and run it.
source "$(dirname "$0")/common.sh"
make_scratch
app="$SCRATCH/Programme für Übungen/WCRT.app"

hdiutil attach -readonly -nobrowse -mountpoint "$SCRATCH/image" "$ROOT/dist/WCRT-$VERSION-macos-$(uname -m).dmg"
ditto "$SCRATCH/image/WCRT.app" "$app"
hdiutil detach -force "$SCRATCH/image"
codesign --verify --deep --strict "$app"
keeping macos "$SCRATCH/work" sh commands.sh "$app/Contents/MacOS"
