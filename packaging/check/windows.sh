#!/usr/bin/env bash
# In Git Bash, on a Windows machine that has no WCRT: install what is in dist/ silently, run it and uninstall it.
source "$(dirname "$0")/common.sh"
make_scratch
export MSYS_NO_PATHCONV=1 # or /S would be taken for a path
installed=$(cygpath "$LOCALAPPDATA")/Programs/WCRT
[ ! -e "$installed" ] || fail "this check would remove the WCRT that is installed"

"$ROOT/dist/WCRT-$VERSION-windows-setup.exe" /S
reg query 'HKCU\Software\Classes\WCRT.Project\shell\open\command'
keeping windows-installed "$SCRATCH/Résultats 1" env SUFFIX=.exe sh commands.sh "$installed"

# With _?= the uninstaller finishes before it returns, and so cannot delete itself.
"$installed/uninstall.exe" /S "_?=$(cygpath --windows "$installed")"
[ "$(ls -A "$installed")" = uninstall.exe ] || fail "files were left in $installed"
rm -r "$installed"

unzip -q "$ROOT/dist/WCRT-$VERSION-windows-portable.zip" -d "$SCRATCH"
mv "$SCRATCH/WCRT" "$SCRATCH/Clé USB"
keeping windows-portable "$SCRATCH/Résultats 2" env SUFFIX=.exe sh commands.sh "$SCRATCH/Clé USB"
