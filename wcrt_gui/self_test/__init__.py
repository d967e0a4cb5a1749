"""`wcrt-gui --self-test`: the real window, driven by clicks and keys, checked against known values."""

import os
import platform
import sys
import traceback
from pathlib import Path

from PySide6.QtCore import qVersion

from wcrt.version import __version__


def run_self_test(folder: Path) -> int:
    """Leave screenshots, exports and `self-test.log` in `folder`. The exit status is 0 only if every check passed."""
    folder = folder.absolute()
    try:
        folder.mkdir(parents=True, exist_ok=True)
        log = (folder / "self-test.log").open("w", encoding="utf-8", buffering=1)
    except OSError as error:
        print(f"wcrt-gui: cannot write to {folder}: {error.strerror}", file=sys.stderr)
        return 2
    os.environ.setdefault("WCRT_SETTINGS_DIR", str(folder / "settings"))

    def note(text: str) -> None:
        log.write(text + "\n")
        print(text.encode("ascii", "replace").decode(), flush=True)

    with log:
        note(f"WCRT {__version__}, Python {platform.python_version()}, Qt {qVersion()}, {sys.platform}")
        try:
            from wcrt_gui.self_test.checks import run_checks

            passed, failed = run_checks(folder, note)
        except Exception:
            note(traceback.format_exc())
            passed, failed = 0, 1
        note(f"self-test: {passed} passed, {failed} failed")
    return int(failed > 0)
