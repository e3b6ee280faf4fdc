"""The X/Open curses read routines under their C names, all awaited.

An out-parameter becomes a second result. Failure is `ERR` (with None as that result), not an exception;
only `TerminalClosed` is raised. Forms without a window use `stdscr` of the innermost `open_terminal`.
"""

from collections.abc import Awaitable, Callable
from typing import TypeVar

from . import ERR as ERR
from . import KEY_CODE_YES as KEY_CODE_YES
from . import OK as OK
from . import Window, error
from ._api import opening as _opening
from ._loops import current as _loop

_T = TypeVar("_T")


def _stdscr() -> Window | None:
    terminal = _opening.innermost.get()
    return terminal.stdscr if terminal else None


async def _attempt(win: Window | None, read: Callable[..., Awaitable[_T]], *args: int) -> _T | None:
    if win is not None:
        try:
            return await read(win, *args)
        except error:
            pass
    await _loop.current_loop().checkpoint()
    return None


async def _chtype(win: Window | None, *args: int) -> int:
    chtype = await _attempt(win, Window.inch, *args)
    return ERR if chtype is None else chtype


async def _chtypes(win: Window | None, *args: int) -> tuple[int, list[int] | None]:
    chtypes = await _attempt(win, Window.inchstr, *args)
    return ERR if chtypes is None else OK, chtypes


async def _text(win: Window | None, *args: int) -> tuple[int, str | None]:
    text = await _attempt(win, Window.inwstr, *args)
    return (OK, text) if text else (ERR, None)


async def _counted_text(win: Window | None, *args: int) -> tuple[int, str | None]:
    text = await _attempt(win, Window.inwstr, *args)
    return (len(text), text) if text else (ERR, None)


async def _counted_bytes(win: Window | None, *args: int) -> tuple[int, bytes | None]:
    data = await _attempt(win, Window.instr, *args)
    return ERR if data is None else len(data), data


async def _key(win: Window | None, *args: int) -> tuple[int, int | None]:
    key = await _attempt(win, Window.get_wch, *args)
    if key is None:
        return ERR, None
    return (OK, ord(key)) if isinstance(key, str) else (KEY_CODE_YES, key)


async def inch() -> int:
    """The chtype, at the cursor of `stdscr`."""
    return await _chtype(_stdscr())


async def winch(win: Window | None) -> int:
    """The chtype, at the cursor of `win`."""
    return await _chtype(win)


async def mvinch(y: int, x: int) -> int:
    """The chtype, after a move in `stdscr`."""
    return await _chtype(_stdscr(), y, x)


async def mvwinch(win: Window | None, y: int, x: int) -> int:
    """The chtype, after a move in `win`."""
    return await _chtype(win, y, x)


async def inchstr() -> tuple[int, list[int] | None]:
    """`OK` and the chtypes to the right margin, at the cursor of `stdscr`."""
    return await _chtypes(_stdscr())


async def winchstr(win: Window | None) -> tuple[int, list[int] | None]:
    """`OK` and the chtypes to the right margin, at the cursor of `win`."""
    return await _chtypes(win)


async def mvinchstr(y: int, x: int) -> tuple[int, list[int] | None]:
    """`OK` and the chtypes to the right margin, after a move in `stdscr`."""
    return await _chtypes(_stdscr(), y, x)


async def mvwinchstr(win: Window | None, y: int, x: int) -> tuple[int, list[int] | None]:
    """`OK` and the chtypes to the right margin, after a move in `win`."""
    return await _chtypes(win, y, x)


async def inchnstr(n: int) -> tuple[int, list[int] | None]:
    """`OK` and at most `n` chtypes, at the cursor of `stdscr`."""
    return await _chtypes(_stdscr(), n)


async def winchnstr(win: Window | None, n: int) -> tuple[int, list[int] | None]:
    """`OK` and at most `n` chtypes, at the cursor of `win`."""
    return await _chtypes(win, n)


async def mvinchnstr(y: int, x: int, n: int) -> tuple[int, list[int] | None]:
    """`OK` and at most `n` chtypes, after a move in `stdscr`."""
    return await _chtypes(_stdscr(), y, x, n)


async def mvwinchnstr(win: Window | None, y: int, x: int, n: int) -> tuple[int, list[int] | None]:
    """`OK` and at most `n` chtypes, after a move in `win`."""
    return await _chtypes(win, y, x, n)


async def inwstr() -> tuple[int, str | None]:
    """`OK` and the text to the right margin, at the cursor of `stdscr`."""
    return await _text(_stdscr())


async def winwstr(win: Window | None) -> tuple[int, str | None]:
    """`OK` and the text to the right margin, at the cursor of `win`."""
    return await _text(win)


async def mvinwstr(y: int, x: int) -> tuple[int, str | None]:
    """`OK` and the text to the right margin, after a move in `stdscr`."""
    return await _text(_stdscr(), y, x)


async def mvwinwstr(win: Window | None, y: int, x: int) -> tuple[int, str | None]:
    """`OK` and the text to the right margin, after a move in `win`."""
    return await _text(win, y, x)


async def innwstr(n: int) -> tuple[int, str | None]:
    """A count and at most `n` code points, at the cursor of `stdscr`."""
    return await _counted_text(_stdscr(), n)


async def winnwstr(win: Window | None, n: int) -> tuple[int, str | None]:
    """A count and at most `n` code points, at the cursor of `win`."""
    return await _counted_text(win, n)


async def mvinnwstr(y: int, x: int, n: int) -> tuple[int, str | None]:
    """A count and at most `n` code points, after a move in `stdscr`."""
    return await _counted_text(_stdscr(), y, x, n)


async def mvwinnwstr(win: Window | None, y: int, x: int, n: int) -> tuple[int, str | None]:
    """A count and at most `n` code points, after a move in `win`."""
    return await _counted_text(win, y, x, n)


async def instr() -> tuple[int, bytes | None]:
    """A count and the bytes to the right margin, at the cursor of `stdscr`."""
    return await _counted_bytes(_stdscr())


async def winstr(win: Window | None) -> tuple[int, bytes | None]:
    """A count and the bytes to the right margin, at the cursor of `win`."""
    return await _counted_bytes(win)


async def mvinstr(y: int, x: int) -> tuple[int, bytes | None]:
    """A count and the bytes to the right margin, after a move in `stdscr`."""
    return await _counted_bytes(_stdscr(), y, x)


async def mvwinstr(win: Window | None, y: int, x: int) -> tuple[int, bytes | None]:
    """A count and the bytes to the right margin, after a move in `win`."""
    return await _counted_bytes(win, y, x)


async def innstr(n: int) -> tuple[int, bytes | None]:
    """A count and at most `n` bytes, at the cursor of `stdscr`."""
    return await _counted_bytes(_stdscr(), n)


async def winnstr(win: Window | None, n: int) -> tuple[int, bytes | None]:
    """A count and at most `n` bytes, at the cursor of `win`."""
    return await _counted_bytes(win, n)


async def mvinnstr(y: int, x: int, n: int) -> tuple[int, bytes | None]:
    """A count and at most `n` bytes, after a move in `stdscr`."""
    return await _counted_bytes(_stdscr(), y, x, n)


async def mvwinnstr(win: Window | None, y: int, x: int, n: int) -> tuple[int, bytes | None]:
    """A count and at most `n` bytes, after a move in `win`."""
    return await _counted_bytes(win, y, x, n)


async def get_wch() -> tuple[int, int | None]:
    """`OK` and a code point, or `KEY_CODE_YES` and a key code, at the cursor of `stdscr`."""
    return await _key(_stdscr())


async def wget_wch(win: Window | None) -> tuple[int, int | None]:
    """`OK` and a code point, or `KEY_CODE_YES` and a key code, at the cursor of `win`."""
    return await _key(win)


async def mvget_wch(y: int, x: int) -> tuple[int, int | None]:
    """`OK` and a code point, or `KEY_CODE_YES` and a key code, after a move in `stdscr`."""
    return await _key(_stdscr(), y, x)


async def mvwget_wch(win: Window | None, y: int, x: int) -> tuple[int, int | None]:
    """`OK` and a code point, or `KEY_CODE_YES` and a key code, after a move in `win`."""
    return await _key(win, y, x)
