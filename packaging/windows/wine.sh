# Sourced after check/common.sh. Gives a new Wine prefix on a display of its own, both gone when the script ends, with
# Windows Python in it. With WCRT_WINE_CACHE=FOLDER, a clean prefix and that Python are kept there for the next run.
command -v micromamba >/dev/null || fail "install micromamba, which fetches Windows Python from conda-forge"
need_packages wine wine64 xvfb xauth fonts-dejavu-core
if [ -z "${WCRT_ON_XVFB:-}" ]; then
    # Wine hangs when its output is a file, so it gets a pipe.
    WCRT_ON_XVFB=1 "${XVFB[@]}" bash "$0" "$@" </dev/null 2>&1 | cat
    exit
fi

make_scratch
export WINEPREFIX=$SCRATCH/prefix WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml,winemenubuilder.exe=' LC_ALL=C.UTF-8
unset QT_QPA_PLATFORM PYTHONPATH
trap 'wineserver --kill || true; wineserver --wait; rm -rf "$SCRATCH"' EXIT

WINE='timeout 1800 wine'
WINDOWS_PYTHON=$WINEPREFIX/drive_c/cp311/python.exe

make_prefix() {
    $WINE wineboot --init
    $WINE winecfg -v win10
    wineserver --wait
}

add_python() {
    local here=$ROOT/packaging/windows python=${WINDOWS_PYTHON%/*}
    micromamba create --yes --quiet --prefix "$SCRATCH/python" --platform win-64 --override-channels \
        --channel conda-forge python=3.11
    # Laid out as python.org's is. Wine has its own C runtime, and lib/ and bin/ hold a pip that was placed for Linux.
    rm -r "$SCRATCH"/python/{lib,bin,conda-meta}
    cp -RL "$SCRATCH/python" "$python"
    cp "$python"/Library/bin/{ffi-*,lib*}.dll "$python/DLLs"
    mv "$python"/LICENSE{_PYTHON,}.txt
    rm -r "$python"/{Library,api-ms-win-*.dll,ucrtbase.dll}
    # pip judges "only on Windows" by the system it runs on, so such requirements are named here.
    "$PYTHON" -m pip install --quiet --platform win_amd64 --python-version 3.11 --only-binary :all: \
        --target "$python/Lib/site-packages" -c "$here/wine-constraints.txt" -r "$SCRATCH/requirements.txt" \
        pefile pywin32-ctypes colorama tzdata pytest pytest-qt pytest-xdist pandas polars
}

[ -x "$PYTHON" ] || python3 "$ROOT/dev.py" setup
"$PYTHON" "$ROOT/packaging/requirements.py" package >"$SCRATCH/requirements.txt"
state=$(cat "$SCRATCH/requirements.txt" "$ROOT"/packaging/windows/wine{.sh,-*.txt} <(wine --version) | sha256sum)
kept=${WCRT_WINE_CACHE:+$WCRT_WINE_CACHE/${state:0:16}}
if [ -d "$kept" ]; then
    cp -a "$kept" "$WINEPREFIX"
else
    step "A Wine prefix with Windows Python"
    make_prefix
    add_python
    if [ -n "$kept" ]; then
        mkdir -p "$WCRT_WINE_CACHE"
        cp -a "$WINEPREFIX" "$kept.$$" && mv -T "$kept.$$" "$kept"
    fi
fi
# This Python takes its search path from this file alone.
printf '%s\r\n' . DLLs Lib 'Lib\site-packages' "Z:${ROOT//\//\\}" 'import site' >"${WINDOWS_PYTHON%/*}/python311._pth"
