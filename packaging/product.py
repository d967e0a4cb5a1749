"""The names and places that every build script shares."""

import runpy
from pathlib import Path

PACKAGING = Path(__file__).resolve().parent
ROOT = PACKAGING.parent
BUILD = ROOT / "build"
DIST = ROOT / "dist"

NAME = "WCRT"
VERSION: str = runpy.run_path(str(ROOT / "wcrt" / "version.py"))["__version__"]
PUBLISHER = "The WCRT contributors"
SUMMARY = "Worst-case resistance testing for nonresponse bias"
COPYRIGHT = next(line for line in (ROOT / "LICENSE").read_text("utf-8").splitlines() if line.startswith("Copyright"))
NOTICES = "THIRD-PARTY-NOTICES.txt"
