"""The licence notices of everything in the bundle, worked out from where its files came from."""

import os
import platform
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from product import NAME, PACKAGING, VERSION

Notice = tuple[str, str]
_LICENCE_FILE = re.compile(r"(licen[cs]e|copying|notice)", re.IGNORECASE)
_QT = {"pyside6_essentials", "shiboken6"}  # their wheels carry no licence text


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace")


def _python() -> Notice:
    for folder in (sysconfig.get_path("stdlib"), sys.base_prefix):
        if (path := Path(folder) / "LICENSE.txt").exists():
            return f"Python {platform.python_version()}", _read(path)
    raise SystemExit("This Python has no LICENSE.txt to put among the notices.")


def _qt() -> Iterator[Notice]:
    yield f"Qt, PySide6 and Shiboken {metadata.version('PySide6-Essentials')}", _read(PACKAGING / "licences" / "Qt.txt")
    for name in ("LGPL-3", "GPL-3", "ICU"):
        yield f"{name} (for Qt)", _read(PACKAGING / "licences" / f"{name}.txt")


def _wheels(sources: set[str]) -> Iterator[Notice]:
    for package in sorted(metadata.distributions(), key=lambda package: package.name.lower()):
        files, name = package.files or [], package.name.lower().replace("-", "_")
        if name in {*_QT, "wcrt"} or sources.isdisjoint(os.path.normpath(file.locate()) for file in files):
            continue
        described = [file for file in files if file.parts[0].endswith(".dist-info")]
        texts = [_read(Path(file.locate())) for file in described if _LICENCE_FILE.search("/".join(file.parts[1:]))]
        if not texts:
            raise SystemExit(f"{package.name} is in the bundle, but its wheel has no licence file.")
        yield f"{package.name} {package.version}", "\n\n".join(texts)


def _debian_packages(sources: set[str]) -> Iterator[Notice]:
    real = {os.path.realpath(source) for source in sources}
    system = [path for path in real if path.startswith(("/usr/lib/", "/usr/share/", "/lib/"))]
    # dpkg knows some files of /usr/lib as /lib, and exits with 1 over the spelling that it does not know.
    spellings = [*system, *(path.removeprefix("/usr") for path in system)]
    owners = subprocess.run(["dpkg-query", "--search", *spellings], capture_output=True, text=True).stdout
    cited: set[str] = set()
    for package in sorted(set(re.findall(r"^([a-z0-9.+-]+)[:,]", owners, re.MULTILINE))):
        text = _read(Path("/usr/share/doc") / package / "copyright")
        cited.update(re.findall(r"/usr/share/common-licenses/[\w.+-]*\w", text))
        yield f"{package} (system package; `apt-get source {package}` fetches its source)", text
    yield from ((path, _read(Path(path))) for path in sorted(cited) if Path(path).exists())


def third_party_notices(sources: Iterable[str]) -> str:
    bundled = {os.path.normpath(source) for source in sources}
    notices = [_python(), *_qt(), *_wheels(bundled)]
    if sys.platform == "linux" and shutil.which("dpkg-query"):
        notices += _debian_packages(bundled)
    contents = "\n".join(f"  {title}" for title, _ in notices)
    sections = "".join(f"\n\n{'=' * 79}\n{title}\n{'=' * 79}\n\n{text.strip()}" for title, text in notices)
    return f"{NAME} {VERSION} includes the following software, each under its own licence.\n\n{contents}{sections}\n"
