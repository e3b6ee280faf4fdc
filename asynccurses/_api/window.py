"""`Window`: a canvas whose reads and refreshes are awaited."""

from __future__ import annotations

from collections.abc import AsyncIterator, Awaitable, Callable
from functools import partial
from typing import TYPE_CHECKING, Any, Self, TypeVar, overload

from .._cells.canvas import Canvas, Char
from .._cells.snapshot import Condition, Snapshot, as_predicate
from .._errors import NoInput
from .._input.keynames import keyname
from .._input.line import LineEditor
from .._input.queue import Key
from .._service.reading import Line, Reading
from . import watching
from .view import AwaitedView

if TYPE_CHECKING:
    from .._service.session import Session

_T = TypeVar("_T")


def _required(item: _T | None) -> _T:
    if item is None:
        raise NoInput("no input")
    return item


def _name(key: Key) -> str:
    return key if isinstance(key, str) else keyname(key).decode()


class Window(Canvas, AwaitedView):
    """Cells in memory, with the methods of a `curses` window. Get one from a `Terminal`.

    Drawing is a plain call. Reading a key, reading cells and updating the terminal are awaited,
    and each has a `_nowait` twin.
    """

    def __init__(self, session: Session, reading: Reading, *place: int, pad: bool, parent: Self | None = None) -> None:
        super().__init__(session.screen, *place, pad=pad, parent=parent)
        self._session = session
        self._reading = reading
        self._loop = session.loop

    def _spawn(self, rows: int, cols: int, y: int, x: int) -> Self:
        return type(self)(self._session, self._reading, rows, cols, y, x, pad=self._is_pad, parent=self)

    # Updating the terminal

    @overload
    async def refresh(self) -> None: ...
    @overload
    async def refresh(
        self, pminrow: int, pmincol: int, sminrow: int, smincol: int, smaxrow: int, smaxcol: int, /
    ) -> None: ...
    async def refresh(self, *area: int) -> None:
        """Show what changed, and return once it is written. A pad takes the arguments of `noutrefresh`."""
        self.refresh_nowait(*area)
        await self._session.sent()

    def refresh_nowait(self, *area: int) -> None:
        """Start a frame. What the terminal cannot take now follows by itself."""
        self._stage(area)
        self._session.update()

    def immedok(self, flag: bool, /) -> None:
        """Refresh after every change."""
        self._observe(self._show_own_change, flag)

    def _show_own_change(self, writer: object) -> None:
        if writer is self and not self._session.closed:
            self._reading.show(self)

    def echochar(self, ch: Char, attr: int = 0, /) -> None:
        """`addch`, then start a frame. A pad is shown where it last was."""
        self.addch(ch, attr)
        if self._pad_area:
            self.refresh_nowait(*self._pad_area)
        self._show_own_change(self)

    # Watching cells

    async def wait_for(self, condition: Condition, /) -> Snapshot:
        """The first snapshot that contains a text, matches a compiled regex, or satisfies a predicate."""
        return await watching.wait_for(self._session, self, as_predicate(condition))

    def changes(self) -> AsyncIterator[Snapshot]:
        """A snapshot after each change to the cells from now on. A slow consumer gets the latest."""
        return watching.Changes(self._session, self)

    # Reading keys

    def keypad(self, flag: bool, /) -> None:
        """Give function keys as `KEY_*` codes, not as the characters that they are sent as."""
        super().keypad(flag)
        self._reading.use_keypad(self._keypad)

    def notimeout(self, flag: bool, /) -> None:
        """Wait for ever for the rest of an escape sequence."""
        super().notimeout(flag)
        self._reading.use_timer(not flag)

    def _line(self, limit: int | None = None, encoding: str | None = None) -> Line:
        editor = LineEditor(self._session.controls, None if limit is None or limit < 0 else limit, encoding)
        return Line(self._session, self._reading, self, editor)

    def _key_source(self, line: Line | None, as_byte: bool) -> Callable[[], Any]:
        take = line.take_key if line else partial(self._reading.take_key, self)
        if not as_byte:
            return take
        reading, queue = self._reading, self._session.inflow.queue
        return lambda: byte if (byte := queue.take_byte()) is not None else reading.as_byte(take())

    def _read_key(self, args: tuple[int, ...], as_byte: bool = False) -> Awaitable[Any]:
        """Not a coroutine itself: each one in the chain adds to the cost of every key."""
        if args:
            self._at(args, 0, 0)
        delay = self._reading.prepare(self)
        if self._session.settings.mode == "cooked":
            return self._read_cooked_key(as_byte, delay)
        if as_byte:
            return self._reading.wait(self._key_source(None, as_byte), delay)
        return self._reading.wait(self._reading.take_key, delay, self)

    async def _read_cooked_key(self, as_byte: bool, delay: float | None) -> Any:
        with self._line() as line:
            return await self._reading.wait(self._key_source(line, as_byte), delay)

    def _poll_key(self, args: tuple[int, ...], as_byte: bool = False) -> Any:
        self._at(args, 0, 0)
        self._reading.prepare(self)
        return self._reading.poll(self._key_source(None, as_byte))

    @overload
    async def get_wch(self) -> str | int: ...
    @overload
    async def get_wch(self, y: int, x: int, /) -> str | int: ...
    async def get_wch(self, *args: int) -> str | int:
        """A character, or the `KEY_*` code of a function key. Raises `NoInput` when the delay ends.

        A window that has changed is refreshed first. Cancelling never loses a key.
        """
        key: Key | None = await self._read_key(args)
        if key is None:
            raise NoInput("no input")
        return key

    def get_wch_nowait(self, *args: int) -> str | int:
        """`get_wch` with no delay."""
        key: Key = _required(self._poll_key(args))
        return key

    @overload
    async def getch(self) -> int: ...
    @overload
    async def getch(self, y: int, x: int, /) -> int: ...
    async def getch(self, *args: int) -> int:
        """A byte, or the `KEY_*` code of a function key; -1 when the delay ends."""
        code: int | None = await self._read_key(args, as_byte=True)
        return -1 if code is None else code

    def getch_nowait(self, *args: int) -> int:
        """`getch` with no delay."""
        code: int | None = self._poll_key(args, as_byte=True)
        return -1 if code is None else code

    @overload
    async def getkey(self) -> str: ...
    @overload
    async def getkey(self, y: int, x: int, /) -> str: ...
    async def getkey(self, *args: int) -> str:
        """A character, or the name of a function key, such as ``"KEY_UP"``. Raises `NoInput` like `get_wch`."""
        return _name(_required(await self._read_key(args)))

    def getkey_nowait(self, *args: int) -> str:
        """`getkey` with no delay."""
        return _name(_required(self._poll_key(args)))

    async def _read_line(self, args: tuple[int, ...], encoding: str | None) -> str:
        (limit,) = self._at(args, 0, 1)
        delay, inflow = self._reading.prepare(self), self._session.inflow
        with self._line(limit, encoding) as line:
            while True:
                # The delay is for each key, not for the line.
                arrival = inflow.last_arrival
                text = await self._reading.wait(line.take_text, delay)
                if text is not None or not delay or arrival == inflow.last_arrival:
                    return text or ""

    def _poll_line(self, args: tuple[int, ...], encoding: str | None) -> str:
        (limit,) = self._at(args, 0, 1)
        self._reading.prepare(self)
        with self._line(limit, encoding) as line:
            return _required(self._reading.poll(line.take_text))

    @overload
    async def get_wstr(self, n: int = ..., /) -> str: ...
    @overload
    async def get_wstr(self, y: int, x: int, n: int = ..., /) -> str: ...
    async def get_wstr(self, *args: int) -> str:
        """An edited line of `n` code points at most, without its newline.

        When the delay ends it is empty, as in curses, and what was typed waits for the next read.
        """
        return await self._read_line(args, None)

    def get_wstr_nowait(self, *args: int) -> str:
        """A line that has already been typed. Raises `NoInput` if there is none."""
        return self._poll_line(args, None)

    @overload
    async def getstr(self, n: int = ..., /) -> bytes: ...
    @overload
    async def getstr(self, y: int, x: int, n: int = ..., /) -> bytes: ...
    async def getstr(self, *args: int) -> bytes:
        """`get_wstr` in the window's encoding; `n` counts bytes."""
        return (await self._read_line(args, self.encoding)).encode(self.encoding, "replace")

    def getstr_nowait(self, *args: int) -> bytes:
        """`get_wstr_nowait` in the window's encoding."""
        return self._poll_line(args, self.encoding).encode(self.encoding, "replace")
