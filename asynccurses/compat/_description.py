"""The terminfo calls, which work without a screen."""

import contextlib
import os

from .._errors import error
from .._service.sizing import described_size, size_variables
from .._terminfo import lookup
from .._terminfo.entry import Entry
from .._terminfo.expand import pad
from .._terminfo.lookup import load_entry
from . import _arguments, _screen
from ._calls import module_function

_entry: Entry | None = None
_fd = 1


def find(term: str | None) -> Entry:
    """The user's own terminal always has an entry, if only the built-in one."""
    own = os.environ.get("TERM", "unknown")
    entry, source = load_entry(term or own)
    if source == "built-in" and term not in (None, own):
        raise error("setupterm: could not find terminal")
    return entry


def use(entry: Entry) -> None:
    global _entry
    _entry = entry


def setupterm(term: str | None = None, fd: int = -1) -> None:
    """Load a terminal's description for the `tiget*` calls. Only the first call has an effect."""
    global _fd
    if _entry is None:
        use(find(term))
        _fd = 1 if fd == -1 else fd


def _loaded() -> Entry:
    if _entry is None:
        raise _screen.too_early("(at least) setupterm")
    return _entry


def _size() -> tuple[int, int]:
    if _screen.current:
        _screen.current.loop.serve()
        return _screen.current.terminal.LINES, _screen.current.terminal.COLS
    described = described_size(_loaded())
    if not _screen.presets.uses_env:
        return described
    for fd in (_fd, 2, 0):
        with contextlib.suppress(OSError, TypeError):
            cols, rows = os.get_terminal_size(fd)
            return size_variables(os.environ, (rows or described[0], cols or described[1]))
    return size_variables(os.environ, described)


@module_function
def tigetflag(capname: str, /) -> int:
    """A boolean capability: 1 or 0; -1 if the name is not one."""
    return lookup.flag(_loaded(), capname)


@module_function
def tigetnum(capname: str, /) -> int:
    """A numeric capability; -1 if it is absent, -2 if the name is not one."""
    described = lookup.number(_loaded(), capname)
    return _size()[capname == "cols"] if capname in ("lines", "cols") else described


@module_function
def tigetstr(capname: str, /) -> bytes | None:
    """A string capability, or None."""
    return _loaded().strings.get(capname)


@module_function
def tparm(string: bytes, /, *parameters: int) -> bytes:
    """Fill in the parameters of a string capability."""
    _loaded()
    return lookup.tparm(string, *_arguments.plain(parameters))


@module_function
def putp(string: bytes, /) -> None:
    """Send a command to standard output."""
    os.write(1, pad(string, _loaded(), 0))
