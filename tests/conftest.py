import os
from pathlib import Path

import pytest

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")

SHARED = Path(__file__).resolve().parents[2] / "shared"


@pytest.fixture(scope="session")
def shared():
    if not SHARED.is_dir():
        pytest.skip("the reference data in ../shared are not beside this checkout")
    return SHARED


@pytest.fixture(scope="session")
def qapp_args():
    """pytest-qt asks for these just before it makes the application."""
    from wcrt_gui.base.qt_setup import prepare_platform

    prepare_platform()
    return ["wcrt-gui"]
