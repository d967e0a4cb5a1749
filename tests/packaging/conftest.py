import importlib
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


@pytest.fixture
def script(monkeypatch):
    """Import a build script by its plain name, as the others do."""
    for folder in (ROOT, ROOT / "packaging", ROOT / "packaging" / "frozen"):
        monkeypatch.syspath_prepend(folder)
    return importlib.import_module
