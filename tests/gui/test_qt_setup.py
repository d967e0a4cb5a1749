"""What Qt is told before it starts."""

import os
import subprocess
import sys

import pypdfium2
import pytest

from wcrt.resources import example_projects


@pytest.mark.parametrize("platform", [None, "offscreen"])
def test_a_pdf_report_has_its_text_whichever_platform_is_set(tmp_path, platform):
    environment = {name: value for name, value in os.environ.items() if not name.startswith("QT_QPA_")}
    environment |= {"QT_QPA_PLATFORM": platform} if platform else {}
    example, path = next(iter(example_projects().values())), tmp_path / "report.pdf"
    subprocess.run([sys.executable, "-m", "wcrt", "report", example, "--output", path], env=environment, check=True)
    with pypdfium2.PdfDocument(path) as document:
        assert "nonrespondents" in document[0].get_textpage().get_text_range()
