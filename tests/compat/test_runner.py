"""`python -m asynccurses run` starts a program as `python` or a shell would, and its children get compat too."""

import os
import subprocess
import sys
import zipapp

import pytest

from ..support import python
from .test_compat import HABITS, RUN, on_both

TELLS = """\
import sys
names = {name: type(value).__name__ for name, value in sorted(globals().items()) if name != "__annotations__"}
print(names, sys.argv, sys.path[0], globals().get("__file__"), vars(sys.modules["__main__"]) is globals())
"""


def output(*arguments, **options):
    ended = subprocess.run([sys.executable, *map(str, arguments)], capture_output=True, text=True, **options)
    return ended.stdout + ended.stderr


@pytest.mark.parametrize("target", ["app/tells.py", "app", "app.pyz", "-m app.tells", "-mapp.tells", "-m app"])
def test_the_main_module_is_as_python_makes_it(target, tmp_path):
    (tmp_path / "app").mkdir()
    for name in ("tells.py", "__main__.py"):
        (tmp_path / "app" / name).write_text(TELLS)
    zipapp.create_archive(tmp_path / "app")
    expected = output(*target.split(), "-x", cwd=tmp_path)
    assert "'__builtins__': 'module'" in expected
    assert output(*RUN, *target.split(), "-x", cwd=tmp_path) == expected


def test_a_command_is_found_on_the_path_even_beside_a_folder_of_its_name(tmp_path):
    for folder in ("bin", "tool"):
        (tmp_path / folder).mkdir()
    for name, text in (("tool", "#!/usr/bin/python3\nimport curses; print(curses.__name__)"), ("wrap", "#!/bin/sh\n")):
        (tmp_path / "bin" / name).write_text(text)
        (tmp_path / "bin" / name).chmod(0o755)
    options = {"cwd": tmp_path, "env": os.environ | {"PATH": str(tmp_path / "bin")}}
    assert output(*RUN, "tool", **options) == "asynccurses.compat\n"
    assert "is not a Python program" in output(*RUN, "wrap", **options)
    assert "no such command" in output(*RUN, "nothing", **options)


@on_both
async def test_the_textpad_demonstration_runs(runner):
    async with python(*runner, "-m", "curses.textpad") as app:
        await app.wait_for("Ctrl-G")
        await app.press("h", "i", "ctrl+g")
        await app.wait_for("Contents of text box: 'hi")


@on_both
def test_the_has_key_module_can_be_imported(runner):
    code = "import curses; curses.setupterm(); import curses.has_key; print(curses.has_key.has_key(curses.KEY_UP))"
    assert output(*runner, "-c", code) == "True\n"


@pytest.mark.parametrize("method", ["spawn", "forkserver"])
def test_children_of_multiprocessing_get_compat(method):
    assert output(*RUN, HABITS, "children", method) == "child has asynccurses.compat asynccurses.compat\n"


def test_a_python_without_the_curses_folder_fails_only_for_the_helpers(tmp_path):
    code = f"""if True:
        import sysconfig
        from asynccurses import compat
        sysconfig.get_path = lambda name: {str(tmp_path)!r}
        compat.install()
        import curses.panel
        print(curses.KEY_UP)
        import curses.textpad
    """
    shown = output("-c", code)
    assert shown.startswith("259\n") and shown.endswith("standard library has no curses/textpad.py\n")
