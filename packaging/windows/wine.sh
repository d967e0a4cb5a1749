# Sourced after check/common.sh. Gives a new Wine prefix on a display of its own, both gone when the script ends.
need_packages wine wine64 xvfb xauth fonts-dejavu-core
if [ -z "${WCRT_ON_XVFB:-}" ]; then
    # Wine hangs when its output is a file, so it gets a pipe.
    WCRT_ON_XVFB=1 "${XVFB[@]}" bash "$0" "$@" </dev/null 2>&1 | cat
    exit
fi

make_scratch
export WINEPREFIX=$SCRATCH/prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
unset QT_QPA_PLATFORM
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$SCRATCH"' EXIT

WINE='timeout 900 wine'
$WINE wineboot --init
$WINE winecfg -v win10
