"""What several test modules share."""

import contextlib
import functools
import inspect
import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import anyio
import pytest

from asynccurses import A_REVERSE, A_STANDOUT, A_UNDERLINE, testing
from asynccurses._terminfo.search import find

ROOT = Path(__file__).parent.parent
PROGRAMS = ROOT / "tests" / "programs"
#: CI runs the long forms of the exhaustive and random tests.
THOROUGH = bool(os.environ.get("CI") or os.environ.get("THOROUGH"))


def skip_unless(present, what):
    """Skipped where something is missing, but never in CI."""
    return pytest.mark.skipif(not present and not os.environ.get("CI"), reason=f"needs {what}")


def needs(program):
    return skip_unless(shutil.which(program), program)


def with_entry(name, *others):
    """Parameters that start with the name of an entry which not every host has."""
    return pytest.param(name, *others, marks=skip_unless(find(name), f"the terminfo entry {name}"))


def both_loops(test):
    """Run an async test under trio and under asyncio."""

    @functools.wraps(test)
    def run(loop, **arguments):
        anyio.run(functools.partial(test, **arguments), backend=loop)

    del run.__wrapped__
    parameters = [inspect.Parameter("loop", inspect.Parameter.POSITIONAL_OR_KEYWORD)]
    run.__signature__ = inspect.Signature([*parameters, *inspect.signature(test).parameters.values()])
    return pytest.mark.parametrize("loop", ["trio", "asyncio"])(run)


def python(*arguments, **options):
    return testing.spawn([sys.executable, *map(str, arguments)], **options)


def paint(window, number):
    for y in range(50):
        window.addstr(y, 0, "".join(chr(0x4E00 + (number * 977 + y * 131 + x * x) % 9000) for x in range(99)))


def drain(master):
    os.set_blocking(master, False)
    data = b""
    with contextlib.suppress(BlockingIOError):
        while True:
            data += os.read(master, 1 << 16)
    return data


def rows_of(window):
    return [line.rstrip(" ") for line in window.snapshot().lines]


@contextlib.asynccontextmanager
async def bash(**options):
    """An interactive shell with job control, at its first prompt."""
    env = {"PS1": "ready$ ", "HISTFILE": "", "INPUTRC": os.devnull, "PY": sys.executable, "PROGRAMS": str(PROGRAMS)}
    async with testing.spawn(["bash", "--norc", "--noprofile", "-i"], env=env, **options) as shell:
        await shell.wait_for("ready$")
        yield shell


def at_prompt(screen):
    y, x = screen.cursor
    return screen.lines[y].rstrip().endswith("ready$") and screen.lines[y][:x].endswith("ready$ ")


class Tmux:
    """A tmux server with a socket of its own."""

    def __init__(self, command, rows=24, cols=80, cwd=None):
        self._directory = tempfile.TemporaryDirectory()
        self("-f", os.devnull, "new-session", "-d", "-x", cols, "-y", rows, "-c", cwd or ROOT, command)

    def __call__(self, *arguments):
        command = ["tmux", "-u", "-S", f"{self._directory.name}/socket", *map(str, arguments)]
        env = {name: value for name, value in os.environ.items() if name not in ("TMUX", "PYTHONPATH")}
        return subprocess.run(command, check=True, capture_output=True, text=True, env=env).stdout

    def wait_for(self, text, *options):
        # tmux has no way to wait for text, so this asks until it is there.
        deadline = time.monotonic() + 30
        while text not in (screen := self("capture-pane", "-p", *options)):
            assert time.monotonic() < deadline, f"no {text!r} in:\n{screen}"
        return screen

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self("kill-server")
        self._directory.cleanup()


def visible(snapshot):
    """Each cell, without the foreground and weight of a plain blank, which nobody can see."""
    rows, cols = snapshot.size
    cells = [[snapshot.cell(y, x) for x in range(cols)] for y in range(rows)]
    unseen = A_REVERSE | A_STANDOUT | A_UNDERLINE
    return [[(c.text, c.bg) if c.text == " " and not c.attr & unseen else c for c in row] for row in cells]
