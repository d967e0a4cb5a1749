#!/usr/bin/env python3
"""Set up .venv and Qt's system libraries where they are missing, then do one job.

python3 dev.py run [ARGUMENTS]     open the window; the arguments go to wcrt-gui
python3 dev.py test [ARGUMENTS]    run the tests; the arguments go to pytest
python3 dev.py package             build the installers for this system into dist/
python3 dev.py setup               install what all three need, and stop
"""

from __future__ import annotations

import ctypes
import hashlib
import importlib.util
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)
EXTRAS = {"run": set(), "test": {"dev"}, "package": {"package"}, "setup": {"dev", "package"}}

# What Qt's wheels expect of a Linux system, and the Debian package of each.
QT_LIBRARIES = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}


def loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True


def missing_debian_packages(*, packaging: bool) -> list[str]:
    python = f"python{sys.version_info.major}.{sys.version_info.minor}"
    present = {package: loads(library) for library, package in QT_LIBRARIES.items()}
    present["fonts-dejavu-core"] = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf").exists()
    if sys.base_prefix == "/usr":  # Debian splits its own Python into parts
        present[f"{python}-venv"] = importlib.util.find_spec("ensurepip") is not None
        present[f"lib{python}"] = not packaging or loads(f"lib{python}.so.1.0")
    present["binutils"] = not packaging or shutil.which("objdump") is not None
    return [package for package, found in present.items() if not found]


def install_system_packages(*, packaging: bool) -> None:
    if sys.platform == "linux":
        if not shutil.which("apt-get"):
            if libraries := [library for library in QT_LIBRARIES if not loads(library)]:
                sys.exit(f"Qt needs these libraries. Install them and try again:\n\n    {' '.join(libraries)}\n")
        elif packages := missing_debian_packages(packaging=packaging):
            install = ["apt-get", "install", "-y", "--no-install-recommends", *packages]
            if os.geteuid() != 0:
                command = f"sudo apt-get update && sudo {' '.join(install)}"
                sys.exit(f"Some system packages are missing. Run this, then try again:\n\n    {command}\n")
            subprocess.call(["apt-get", "update"])  # one unreachable source need not stop the installation
            subprocess.check_call(install, env={**os.environ, "DEBIAN_FRONTEND": "noninteractive"})


def environment_works() -> bool:
    """False also for one that was half made, or whose Python has since been removed."""
    try:
        return subprocess.run([PYTHON, "-c", "import pip"], capture_output=True).returncode == 0
    except OSError:
        return False


def install_python_packages(extras: set[str]) -> None:
    """pip runs only when something has changed, so that later runs are quick and need no network."""
    if not environment_works():
        print(f"Making {VENV}", flush=True)
        subprocess.check_call([sys.executable, "-m", "venv", "--clear", VENV])
    record = VENV / "installed-by-dev.txt"
    # The checkout's place counts too: an editable installation points at it.
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    recorded = set(record.read_text().split()) if record.exists() else set()
    if {state, *extras} <= recorded:
        return
    target = f".[{','.join(sorted(extras))}]" if extras else "."
    subprocess.check_call([PYTHON, "-m", "pip", "install", "--editable", target], cwd=ROOT)
    record.write_text("\n".join({state, *extras, *(recorded if state in recorded else ())}))


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] not in EXTRAS:
        print(__doc__)
        return 0 if arguments in (["-h"], ["--help"]) else 2
    if sys.version_info < OLDEST_PYTHON:
        sys.exit(f"WCRT needs Python {'.'.join(map(str, OLDEST_PYTHON))} or later; this is {sys.version.split()[0]}.")
    job, *rest = arguments
    try:
        install_system_packages(packaging="package" in EXTRAS[job])
        install_python_packages(EXTRAS[job])
    except subprocess.CalledProcessError as error:
        sys.exit(f"Setting up failed, for the reason above, at: {' '.join(map(str, error.cmd))}")
    if job == "run":
        return subprocess.call([PYTHON, "-m", "wcrt_gui", *rest])
    if job == "test":
        return subprocess.call([PYTHON, "-m", "pytest", *rest], cwd=ROOT)
    if job == "package":
        return subprocess.call([PYTHON, ROOT / "packaging" / "make.py", *rest])
    return 0


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
