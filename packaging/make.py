"""Freeze WCRT and wrap it in this system's installers. `python3 dev.py package` runs this."""

import argparse
import hashlib
import importlib
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from product import BUILD, DIST, NAME, PACKAGING

SYSTEMS = {"linux": "linux", "win32": "windows", "darwin": "macos"}


def freeze(place: Path) -> None:
    folders = ["--distpath", str(place), "--workpath", str(place / "work")]
    command = [sys.executable, "-m", "PyInstaller", "--noconfirm", "--clean", "--log-level=WARN", *folders]
    subprocess.run([*command, PACKAGING / "wcrt.spec"], check=True)


def write_checksums(files: Sequence[Path], listing: Path) -> None:
    """In the form that `sha256sum --check` reads."""
    lines = (f"{hashlib.sha256(path.read_bytes()).hexdigest()}  {path.name}\n" for path in files)
    listing.write_text("".join(lines), encoding="utf-8", newline="\n")


def main() -> None:
    parser = argparse.ArgumentParser(prog="dev.py package", description="Build the installers into dist/.")
    parser.add_argument("--wrap", choices=SYSTEMS.values(), help="only wrap the bundle that is in build/SYSTEM already")
    options = parser.parse_args()
    system = options.wrap or SYSTEMS[sys.platform]
    place = BUILD / system
    if not options.wrap:
        print(f"Freezing into {place / NAME}", flush=True)
        freeze(place)
    DIST.mkdir(exist_ok=True)
    made = importlib.import_module(f"wrap_{system}").wrap(place)
    write_checksums(made, DIST / f"SHA256SUMS-{system}.txt")
    for path in made:
        print(f"{path}  {path.stat().st_size / 1e6:.1f} MB")


if __name__ == "__main__":
    main()
