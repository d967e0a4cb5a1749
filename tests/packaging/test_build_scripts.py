"""The parts of the build that can be tried without freezing. packaging/check/ tries the installers themselves."""

import ast
import os
import struct
import sys

import pytest
from PySide6.QtGui import QImage, QImageReader


def test_no_module_that_the_application_imports_is_excluded(script):
    root, imported = script("product").ROOT, set()
    for path in (*root.glob("wcrt/**/*.py"), *root.glob("wcrt_gui/**/*.py")):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                imported.update(alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                imported.update(f"{node.module}.{alias.name}" for alias in node.names)
    excluded = tuple(f"{name}." for name in script("contents").EXCLUDED_MODULES)
    assert "scipy.special" in imported
    assert [name for name in imported if f"{name}.".startswith(excluded)] == []


@pytest.mark.parametrize(
    ("place", "wanted"),
    [
        ("PySide6/Qt/plugins/platforms/libqxcb.so", True),
        ("PySide6/Qt/plugins/platforms/libqcocoa.dylib", True),
        ("PySide6/plugins/platforms/qwindows.dll", True),
        ("PySide6/Qt/plugins/platforms/libqvnc.so", False),
        ("PySide6/plugins/tls/qopensslbackend.dll", False),
        ("PySide6/translations/qt_de.qm", False),
        ("PySide6/Qt6PrintSupport.dll", True),
        ("wcrt/bundled/manual/files.md", True),
    ],
)
def test_files_are_chosen_on_every_system(script, place, wanted):
    assert script("contents").is_wanted(place) == wanted


def test_the_windows_icon_reads_back(script, tmp_path, qapp):
    (path := tmp_path / "wcrt.ico").write_bytes(script("icons").ico())
    reader = QImageReader(str(path))
    widths = [reader.read().width() for place in range(reader.imageCount()) if reader.jumpToImage(place)]
    assert widths == [16, 24, 32, 48, 64, 128, 256]


def test_the_macos_icon_reads_back(script, qapp):
    icon = script("icons").icns()
    assert struct.unpack_from(">4sI", icon) == (b"icns", len(icon))
    assert QImage.fromData(icon, "icns").width() == 32


@pytest.mark.parametrize(
    ("version", "numbers"), [("1.2", (1, 2, 0, 0)), ("1.2.3rc1", (1, 2, 3, 0)), ("2.0.dev4", (2, 0, 0, 0))]
)
def test_windows_version_numbers(script, version, numbers):
    assert script("system_metadata").four_numbers(version) == numbers


def test_the_uninstaller_names_each_file_and_removes_inner_folders_first(script, tmp_path):
    (tmp_path / "a" / "b").mkdir(parents=True)
    for name in ("wcrt.exe", "a/b/c d.txt"):
        (tmp_path / name).touch()
    lines = script("wrap_windows").file_macros(tmp_path)
    assert lines[lines.index("!macro RemoveFiles") + 1 : -1] == [
        r'Delete "$INSTDIR\a\b\c d.txt"',
        r'RMDir "$INSTDIR\a\b"',
        r'RMDir "$INSTDIR\a"',
        r'Delete "$INSTDIR\wcrt.exe"',
        'RMDir "$INSTDIR"',
    ]


def test_a_settings_folder_beside_the_program_makes_it_portable(script, tmp_path, monkeypatch):
    prepare = script("frozen_setup").prepare
    monkeypatch.setattr(os, "environ", {})
    monkeypatch.setattr(sys, "executable", str(tmp_path / "wcrt-gui"))
    prepare()
    assert "WCRT_SETTINGS_DIR" not in os.environ
    (tmp_path / "settings").mkdir()
    prepare()
    assert os.environ["WCRT_SETTINGS_DIR"] == str(tmp_path / "settings")
