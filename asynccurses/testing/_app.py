"""The driver: one program, the emulator that it draws on, and a person at the keyboard."""

import re
import signal
from collections import deque
from collections.abc import Callable, Iterable
from typing import Literal

from .._api.terminal import Terminal, session_of
from .._cells.grid import LARGEST_SCREEN, check_size
from .._cells.snapshot import Condition, Snapshot, as_predicate
from .._loops.seam import TaskLoop, Waiters
from ._emulator import CELL_HEIGHT, CELL_WIDTH, Emulator
from ._encoding import Encoder
from ._screen import Screen
from ._wires import Wire

DEFAULT_TIMEOUT = 10.0
_TYPED_CONTROLS = {"\n": "enter", "\r": "enter", "\t": "tab"}


class App:
    """A program under test. Get one from `spawn`, `start` or `attach`."""

    def __init__(
        self, loop: TaskLoop, wire: Wire, size: tuple[int, int], term: str, timeout: float, answers: bool
    ) -> None:
        #: The seconds that a wait may take unless it is told otherwise.
        self.timeout = timeout
        self.screen = Screen(loop, *size)
        #: None while it runs. A negative status is the signal that ended it.
        self.returncode: int | None = None
        #: The process id of a spawned program.
        self.pid: int | None = None
        #: The terminal that a program in this process has opened.
        self.terminal: Terminal | None = None
        #: Everything that the program has written.
        self.output = bytearray()
        self._loop = loop
        self._wire = wire
        self._emulator = Emulator(*size, wire.send if answers else lambda reply: None)
        self._encoder = Encoder(self._emulator, term)
        self._inputs: deque[str] = deque(maxlen=5)
        self._changed = Waiters(loop)
        self._lookers: list[Callable[[], None]] = []
        self._failure: Exception | None = None
        self._send_signal: Callable[[int], None] | None = None
        self._state_at_start = self._state()
        wire.on_output = self._show

    def _show(self, data: bytes) -> None:
        self.output += data
        self._emulator.feed(data, self._capture)

    def _capture(self) -> None:
        self.screen._capture(self._emulator)
        for look in self._lookers:
            look()
        self._changed.wake()

    def _exited(self, returncode: int) -> None:
        self._wire.drain()
        self.returncode = returncode
        self._capture()  # even a frame that it left unfinished
        self._wire.moved.wake()

    # Waiting

    def _deadline(self, timeout: float | None) -> float:
        return self._loop.now() + (self.timeout if timeout is None else timeout)

    def _report(self, problem: str) -> AssertionError:
        snapshot = self.screen.snapshot()
        edge = "+" + "-" * snapshot.size[1] + "+"
        status = "still running" if self.returncode is None else f"exit status {self.returncode}"
        if self.returncode and -self.returncode in set(signal.Signals):
            status += f" ({signal.Signals(-self.returncode).name})"
        lines = [
            problem,
            edge,
            *(f"|{line}|" for line in snapshot.lines),
            edge,
            "cursor: row {}, column {}".format(*snapshot.cursor),
            f"last input: {', '.join(self._inputs) or 'none'}",
            f"program: {status}",
        ]
        if self._emulator.in_frame:
            lines.append("a synchronized frame has been begun and not ended")
        report = AssertionError("\n".join(lines))
        report.__cause__ = self._failure
        return report

    async def wait_for(self, condition: Condition, /, *, timeout: float | None = None) -> Snapshot:
        """The first screen that contains a text, matches a compiled regex, or satisfies a predicate.

        The inside of a synchronized frame is never looked at. After `timeout` seconds, or once the
        program has ended, it raises an `AssertionError` that shows the screen.
        """
        __tracebackhide__ = True
        predicate, deadline = as_predicate(condition), self._deadline(timeout)
        outcome: list[Snapshot | Exception] = []

        def look() -> None:
            try:
                if not outcome and predicate(snapshot := self.screen.snapshot()):
                    outcome.append(snapshot)
            except Exception as failure:  # it must come out here, and not of the task that reads the pty
                outcome.append(failure)

        self._lookers.append(look)
        try:
            self._wire.drain()
            look()
            await self._loop.checkpoint()
            await self._changed.until(lambda: outcome or self.returncode is not None, deadline)
        finally:
            self._lookers.remove(look)
        if outcome:
            if isinstance(outcome[0], Exception):
                raise outcome[0]
            return outcome[0]
        wanted = repr(condition) if isinstance(condition, str | re.Pattern) else "the predicate"
        raise self._report(f"{'timed out' if self.returncode is None else 'the program ended'} waiting for {wanted}")

    async def wait_exit(self, *, timeout: float | None = None) -> int:
        """The exit status. For a program in this process it is 0, or what it raised is raised here."""
        __tracebackhide__ = True
        await self._loop.checkpoint()
        await self._changed.until(lambda: self.returncode is not None, self._deadline(timeout))
        if self.returncode is None:
            raise self._report("timed out waiting for the program to end")
        if failure := self._failure:
            self._failure = None
            raise failure
        return self.returncode

    # The terminal's state

    @property
    def title(self) -> str:
        """The window's title."""
        return self._emulator.title

    def mode(self, number: int, /) -> bool:
        """Whether a DEC private mode is on, such as 25 (the cursor is shown) or 2004 (bracketed paste)."""
        self._wire.drain()
        return bool(self._emulator.terminal.mode(number))

    def _state(self) -> dict[str, object]:
        # The emulator does not show modifyOtherKeys, except in how it encodes a key.
        return (
            self._wire.settings()
            | self._emulator.modes()
            | {"ctrl+shift+a sends": self._encoder.keystroke("ctrl+shift+a")}
        )

    def assert_restored(self) -> None:
        """Fail unless the tty's settings and the terminal's modes are as the program found them."""
        __tracebackhide__ = True
        self._wire.drain()
        now, before = self._state(), self._state_at_start
        if changes := [f"  {name}: {now[name]}, was {before[name]}" for name in now if now[name] != before[name]]:
            raise self._report("\n".join(["the terminal was not restored:", *changes]))

    # Input

    async def _input(self, description: str, encode: Callable[[], bytes]) -> None:
        __tracebackhide__ = True
        await self._loop.checkpoint()
        self._wire.drain()  # the modes decide the encoding
        data, wire = encode(), self._wire
        self._inputs.append(description if len(description) < 80 else description[:76] + "...")
        if self.returncode is not None or wire.hung_up:
            raise self._report(f"cannot {self._inputs[-1]}: the program has ended or the terminal has hung up")
        wire.send(data)
        while left := len(wire.unsent):
            if not await wire.moved.until(self._progressed(left), self._deadline(None)):
                raise self._report("timed out waiting for the program to read its input")
            if self.returncode is not None:
                break

    def _progressed(self, left: int) -> Callable[[], bool]:
        return lambda: len(self._wire.unsent) != left or self.returncode is not None

    async def send(self, data: bytes, /) -> None:
        """Send bytes as they are."""
        if isinstance(data, str):
            raise TypeError("send takes bytes; use type() or paste() for text")
        await self._input(f"send({data[:80]!r})", lambda: data)

    async def press(self, *keys: str) -> None:
        """Press keys by their event names, such as ``"down"`` or ``"ctrl+s"``, encoded for the modes in force."""
        await self._input(f"press({', '.join(map(repr, keys))})", lambda: b"".join(map(self._encoder.keystroke, keys)))

    async def type(self, text: str, /) -> None:
        """Press the key of each character; a newline is Enter."""
        keys = [_TYPED_CONTROLS.get(character, character) for character in text]
        await self._input(f"type({text[:80]!r})", lambda: b"".join(map(self._encoder.keystroke, keys)))

    async def paste(self, text: str, /) -> None:
        """Paste text, in brackets if the program has asked for them."""
        await self._input(f"paste({text[:80]!r})", lambda: self._encoder.paste(text))

    async def _mouse(self, description: str, steps: list[tuple[int, int, str, str]], mods: Iterable[str]) -> None:
        held = [mods] if isinstance(mods, str) else list(mods)

        def encode() -> bytes:
            if data := b"".join(self._encoder.mouse(*step, held) for step in steps):
                return data
            raise self._report(f"cannot {description}: the program has not switched mouse reports on")

        await self._input(description, encode)

    async def click(self, y: int, x: int, button: str = "left", *, count: int = 1, mods: Iterable[str] = ()) -> None:
        """Press and release a button at a place; `count` is 2 for a double click."""
        steps = [(y, x, button, "PRESS"), (y, x, button, "RELEASE")] * count
        await self._mouse(f"click({y}, {x}, {button!r})", steps, mods)

    async def drag(self, start: tuple[int, int], end: tuple[int, int], button: str = "left") -> None:
        """Press at one place, move, and release at another."""
        steps = [(*start, button, "PRESS"), (*end, button, "MOTION"), (*end, button, "RELEASE")]
        await self._mouse(f"drag({start}, {end})", steps, ())

    async def scroll(
        self, y: int, x: int, direction: Literal["up", "down", "left", "right"] = "down", *, count: int = 1
    ) -> None:
        """Turn the wheel `count` steps with the pointer at a place."""
        await self._mouse(f"scroll({y}, {x}, {direction!r})", [(y, x, f"wheel_{direction}", "PRESS")] * count, ())

    async def resize(self, rows: int, cols: int) -> None:
        """Resize the terminal."""
        check_size(rows, cols, LARGEST_SCREEN, "terminal")
        await self._loop.checkpoint()
        self._wire.drain()
        self._inputs.append(f"resize({rows}, {cols})")
        if self._wire.hung_up:
            raise self._report("cannot resize: the terminal has hung up")
        in_frame = self._emulator.in_frame
        self._wire.resize(rows, cols)
        self._emulator.terminal.resize(cols, rows, CELL_WIDTH, CELL_HEIGHT)
        if not in_frame:
            self._capture()
        if self.terminal:  # no signal reaches it
            session_of(self.terminal).sizing.follow(rows, cols)

    def send_signal(self, number: int, /) -> None:
        """Send a signal to a spawned program."""
        if not self._send_signal:
            raise TypeError("only a spawned program can be sent a signal")
        self._inputs.append(f"send_signal({number!r})")
        self._send_signal(number)

    async def hang_up(self) -> None:
        """Close the terminal, as when its window is closed or ssh drops."""
        self._inputs.append("hang_up()")
        await self._wire.hang_up()
        await self._loop.checkpoint()
