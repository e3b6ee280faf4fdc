import os
import termios

import hypothesis
import pytest

from asynccurses import testing

from .support import THOROUGH

pytest_plugins = ["pytester"]

hypothesis.settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=1500 if THOROUGH else 100
)
hypothesis.settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def plain_environment(monkeypatch):
    for name in ("ESCDELAY", "NO_COLOR", "COLORTERM", "TERM_PROGRAM", "SSH_CONNECTION", "SSH_CLIENT", "SSH_TTY"):
        monkeypatch.delenv(name, raising=False)
    for name in ("STY", "TMUX", "VTE_VERSION"):  # the terminal that the tests are run from
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.setenv("LC_ALL", "C.UTF-8")


@pytest.fixture
async def ends():
    """A terminal on a real pty, and the person at the other end."""
    async with testing.attach(pty=True) as both:
        yield both


@pytest.fixture
def term(ends):
    return ends[0]


@pytest.fixture
def app(ends):
    return ends[1]


@pytest.fixture
def bare_pty():
    """A pty whose other end nobody reads."""
    master, slave = os.openpty()
    termios.tcsetwinsize(master, (50, 200))
    yield master, slave
    os.close(master)
    os.close(slave)
