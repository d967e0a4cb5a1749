"""The disk image. PyInstaller has already signed the app, with WCRT_MACOS_IDENTITY or else ad hoc."""

import os
import platform
import subprocess
import tempfile
from pathlib import Path

from product import DIST, NAME, VERSION


def _run(*command: str | Path) -> None:
    subprocess.run(command, check=True)


def wrap(place: Path) -> list[Path]:
    app, image = place / f"{NAME}.app", DIST / f"{NAME}-{VERSION}-macos-{platform.machine()}.dmg"
    _run("codesign", "--verify", "--deep", "--strict", app)
    with tempfile.TemporaryDirectory() as temporary:
        _run("ditto", app, Path(temporary) / app.name)  # keeps the links and attributes that the signature covers
        (Path(temporary) / "Applications").symlink_to("/Applications")
        options = ["-ov", "-format", "UDZO", "-fs", "HFS+", "-volname", NAME]
        _run("hdiutil", "create", *options, "-srcfolder", temporary, image)
    if identity := os.environ.get("WCRT_MACOS_IDENTITY"):
        _run("codesign", "--sign", identity, "--timestamp", image)
    if keychain := os.environ.get("WCRT_NOTARY_KEYCHAIN"):
        _run("xcrun", "notarytool", "submit", image, "--keychain", keychain, "--keychain-profile", "wcrt", "--wait")
        _run("xcrun", "stapler", "staple", image)  # fails unless Apple accepted it
    return [image]
