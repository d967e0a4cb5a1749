import subprocess
import sys

from wcrt_gui.self_test import checks


def test_the_self_test_passes_and_leaves_its_evidence(tmp_path):
    done = subprocess.run([sys.executable, "-m", "wcrt_gui", "--self-test", tmp_path], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert ", 0 failed" in (tmp_path / "self-test.log").read_text(encoding="utf-8")
    assert len(list(tmp_path.glob("[0-9]*.png"))) > 25


def test_a_wrong_value_fails_the_self_test(tmp_path):
    script = (
        f"import sys, {checks.__name__} as checks, wcrt_gui.app as app;"
        "checks.Checks.all = lambda self: [('wrong', lambda: self.calculation('Correlation', 'correlation', "
        "{}, '428'))];"
        "sys.exit(app.main(['--self-test', sys.argv[1]]))"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path], capture_output=True).returncode == 1
    assert "FAILED  wrong" in (tmp_path / "self-test.log").read_text(encoding="utf-8")
