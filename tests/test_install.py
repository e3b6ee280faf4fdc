"""Installed into a new venv outside the checkout, the demo runs in tmux and leaves the shell as it was."""

import re
import shutil
import subprocess
import sys

import pytest

from .support import ROOT, THOROUGH, Tmux, needs


def run(*command, cwd=None):
    return subprocess.run(command, cwd=cwd, check=True, capture_output=True, text=True).stdout


@needs("tmux")
@pytest.mark.skipif(not THOROUGH, reason="it downloads packages; set THOROUGH=1")
@pytest.mark.timeout(600)
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_demo(source, tmp_path, monkeypatch):
    monkeypatch.delenv("ASYNCCURSES_INTERPRETED", raising=False)
    copy = tmp_path / "copy"
    shutil.copytree(ROOT, copy, ignore=shutil.ignore_patterns(".*", "__pycache__"))
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, copy)  # from the sdist, so that is tried too
        (requirement,) = tmp_path.glob("*.whl")
    else:
        identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"]
        for command in (["init"], ["add", "."], [*identity, "commit", "--no-gpg-sign", "-m", "copy"]):
            run("git", *command, cwd=copy)
        requirement = f"git+{copy.as_uri()}"
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    run(tmp_path / "venv/bin/pip", "install", requirement)
    assert list(tmp_path.glob("venv/lib/*/site-packages/asynccurses/py.typed"))
    assert re.search("build +compiled", run(tmp_path / "venv/bin/python", "-m", "asynccurses", "doctor", cwd=tmp_path))

    with Tmux("PS1='ready$ ' HISTFILE= bash --norc", cwd=tmp_path) as tmux:
        modes = "#{alternate_on} #{cursor_flag} #{keypad_cursor_flag} #{keypad_flag} #{mouse_any_flag} #{wrap_flag}"
        tmux.wait_for("ready$")
        before = tmux("display", "-p", modes)
        script = 'a=$(stty -g); venv/bin/python -m asynccurses; echo "status $?"; [ $a = $(stty -g) ] && echo s""ame'
        tmux("send-keys", script, "Enter")
        tmux.wait_for("q quits")
        for key, name in (("F5", "KEY_F(5)"), ("C-Up", "kUP5"), ("é", "é"), ("Escape", "^[")):
            tmux("send-keys", key)
            tmux.wait_for(f"read back: {name} ")
        tmux("send-keys", "q")
        screen = tmux.wait_for("same")
        assert screen.startswith("ready$ a=$(stty") and "status 0" in screen
        assert tmux("display", "-p", modes) == before
