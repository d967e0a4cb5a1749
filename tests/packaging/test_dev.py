"""dev.py's decisions. The commands that it would start are recorded instead."""

import sys

import pytest

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="system packages are installed on Linux only")


@pytest.fixture
def dev(script, monkeypatch, tmp_path):
    module = script("dev")
    (tmp_path / ".venv").mkdir()
    (tmp_path / "pyproject.toml").write_text("first")
    monkeypatch.setattr(module, "ROOT", tmp_path)
    monkeypatch.setattr(module, "VENV", tmp_path / ".venv")
    monkeypatch.setattr(module, "environment_works", lambda: True)
    monkeypatch.setattr(module, "loads", lambda library: True)
    monkeypatch.setattr(module, "missing_debian_packages", lambda packaging: [])
    return module


@pytest.fixture
def started(dev, monkeypatch):
    commands = []

    def record(command, **options):
        commands.append([str(word) for word in command])
        return 5

    monkeypatch.setattr(dev.subprocess, "call", record)
    monkeypatch.setattr(dev.subprocess, "check_call", record)
    return commands


@pytest.mark.parametrize(("job", "module"), [("run", "wcrt_gui"), ("test", "pytest")])
def test_arguments_and_exit_status_are_passed_on(dev, started, job, module):
    assert dev.main([job, "--help", "a b"]) == 5
    assert started[-1][1:] == ["-m", module, "--help", "a b"]


def test_pip_runs_only_when_something_changed(dev, started):
    for job in ("run", "run", "test", "package", "test", "run"):
        dev.main([job])
    (dev.ROOT / "pyproject.toml").write_text("second")
    for job in ("run", "test"):
        dev.main([job])
    assert [command[-1] for command in started if "pip" in command] == [".", ".[dev]", ".[package]", ".", ".[dev]"]


def test_a_failed_installation_is_tried_again(dev, monkeypatch):
    def refuse(command, **options):
        raise dev.subprocess.CalledProcessError(1, command)

    monkeypatch.setattr(dev.subprocess, "check_call", refuse)
    for _ in range(2):
        with pytest.raises(SystemExit, match=r"Setting up failed.*pip install"):
            dev.main(["run"])


def test_an_unknown_job_starts_nothing(dev, started, capsys):
    assert dev.main(["tset"]) == 2
    assert "dev.py test" in capsys.readouterr().out
    assert not started


@on_linux
def test_system_packages_are_installed_by_root_and_named_to_others(dev, started, monkeypatch):
    monkeypatch.setattr(dev.shutil, "which", lambda name: name)
    monkeypatch.setattr(dev, "missing_debian_packages", lambda packaging: ["libegl1"])
    monkeypatch.setattr(dev.os, "geteuid", lambda: 1000)
    with pytest.raises(SystemExit, match=r"sudo apt-get install .* libegl1"):
        dev.main(["run"])
    assert not started

    monkeypatch.setattr(dev.os, "geteuid", lambda: 0)
    dev.main(["run"])
    assert (started[1][:2], started[1][-1]) == (["apt-get", "install"], "libegl1")


@on_linux
def test_other_distributions_are_told_the_libraries(dev, started, monkeypatch):
    monkeypatch.setattr(dev.shutil, "which", lambda name: None)
    monkeypatch.setattr(dev, "loads", lambda library: library != "libxcb-cursor.so.0")
    with pytest.raises(SystemExit, match=r"\n    libxcb-cursor\.so\.0\n"):
        dev.main(["run"])
