"""The driver: one program, the emulator that it draws on, and a person at the keyboard."""

import os
import re
from collections import deque
from collections.abc import Callable, Iterable
from typing import Literal, TypeAlias, TypeVar

from .._api.terminal import Terminal
from .._cells.grid import LARGEST_SCREEN, check_size
from .._cells.snapshot import Condition, Snapshot, as_predicate
from .._input.events import MouseButton
from .._loops.seam import Loop
from ._encoding import Encoder
from ._matching import Match, as_pattern
from ._program import Program
from ._report import described, report, why_unmatched
from ._screen import Screen
from ._watching import first_found

DEFAULT_TIMEOUT = 10.0
Text: TypeAlias = str | re.Pattern[str]
_Place: TypeAlias = tuple[int, int]
_T = TypeVar("_T")
_TYPED_CONTROLS = {"\n": "enter", "\r": "enter", "\t": "tab"}


def _target(y: int | Text, x: int | None) -> _Place | Text:
    if isinstance(y, str | re.Pattern) != (x is None):
        raise TypeError(f"give a row and a column, or a label and then only keywords, not {y!r} and {x!r}")
    return y if isinstance(y, str | re.Pattern) else (y, x or 0)


def _spelled(target: _Place | Text) -> str:
    return "{}, {}".format(*target) if isinstance(target, tuple) else repr(target)


class App:
    """A program under test. Get one from `spawn`, `start` or `attach`.

    A wait raises an `AssertionError` that shows the screen after `timeout` seconds, or as soon as the program ends. So
    does input to a program that has ended, and use of a mouse that it has not switched on.
    """

    def __init__(self, loop: Loop, program: Program, term: str, timeout: float) -> None:
        #: The seconds that a wait may take unless it is told otherwise.
        self.timeout = timeout
        self._loop = loop
        self._program = program
        self._wire, self._display = program.wire, program.display
        self._emulator = self._display.emulator
        self._encoder = Encoder(self._emulator, term)
        self._inputs: deque[str] = deque(maxlen=5)
        self._after_escape = self._status_is_known = False
        self._state_at_start = self._state()

    # What there is to see

    @property
    def screen(self) -> Screen:
        """What the terminal shows, as a window that can only be read."""
        return self._display.screen

    @property
    def transcript(self) -> str:
        """All the text that the main screen has shown: no escapes, soft wraps joined, no trailing blanks."""
        __tracebackhide__ = True
        self._wire.drain()
        return self._display.transcript.text

    @property
    def output(self) -> bytearray:
        """Everything that the program has written."""
        return self._display.recording.output

    @property
    def returncode(self) -> int | None:
        """None while it runs. A negative status is the signal that ended it."""
        return self._program.returncode

    @property
    def pid(self) -> int | None:
        """The process id of a spawned program."""
        return self._program.pid

    @property
    def terminal(self) -> Terminal | None:
        """The terminal that a program in this process has opened."""
        return self._program.terminal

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
        """Raise `AssertionError` unless the tty's settings and the terminal's modes are as the program found them."""
        __tracebackhide__ = True
        self._wire.drain()
        now, before = self._state(), self._state_at_start
        if changes := [f"  {name}: {now[name]}, was {before[name]}" for name in now if now[name] != before[name]]:
            raise self._report("\n".join(["the terminal was not restored:", *changes]))

    def save_cast(self, path: str | os.PathLike[str], /) -> None:
        """Write the run so far as an asciicast, which ``asciinema play`` shows."""
        self._wire.drain()
        self._display.recording.save(path)

    # Waiting

    def _deadline(self, timeout: float | None) -> float:
        if (seconds := self.timeout if timeout is None else timeout) is None:
            raise TypeError("the app's timeout is a number of seconds, not None; math.inf waits for ever")
        return self._loop.now() + seconds

    def _report(self, problem: str, *, with_transcript: bool = False) -> AssertionError:
        return report(problem, self._program, self._inputs, with_transcript=with_transcript)

    def _missed(self, what: str, *, with_transcript: bool = False) -> AssertionError:
        cause = "timed out" if self.returncode is None else "the program ended"
        return self._report(f"{cause} waiting for {what}", with_transcript=with_transcript)

    def _check_not_failed(self, what: str) -> None:
        """For the waits that a crash would satisfy."""
        __tracebackhide__ = True
        if self.returncode and not self._status_is_known:
            raise self._report(f"the program failed while waiting for {what}; if it should, call wait_exit first")

    async def _first(self, sought: Callable[[], _T | None], deadline: float) -> _T | None:
        __tracebackhide__ = True
        return await first_found(self._loop, self._program, sought, deadline)

    async def _first_screen(self, fits: Callable[[], object], timeout: float | None) -> Snapshot | None:
        __tracebackhide__ = True
        return await self._first(lambda: self._display.snapshot() if fits() else None, self._deadline(timeout))

    async def wait_for(self, condition: Condition, /, *, timeout: float | None = None) -> Snapshot:
        """The first screen that contains a text, matches a compiled regex, or satisfies a predicate.

        Text and regexes are also looked for in what has scrolled off since the last wait or input. After
        `timeout` seconds, or once the program has ended, it raises an `AssertionError` that shows the screen.
        """
        __tracebackhide__ = True
        if isinstance(condition, str | re.Pattern):
            pattern = as_pattern(condition)
            screen = await self._first_screen(lambda: self._display.shows(pattern, or_scrolled_off=True), timeout)
        else:
            predicate = as_predicate(condition)
            if screen := await self._first_screen(lambda: predicate(self._display.snapshot()), timeout):
                self._display.forget_scrolled()
        if screen is None:
            raise self._missed(described(condition) + why_unmatched(condition))
        return screen

    async def wait_gone(self, condition: Condition, /, *, timeout: float | None = None) -> Snapshot:
        """The first screen that does not show a text, match a compiled regex, or satisfy a predicate.

        A program that has ended with a status other than 0 fails it, unless `wait_exit` has given that status.
        """
        __tracebackhide__ = True
        if isinstance(condition, str | re.Pattern):
            pattern = as_pattern(condition)
            screen = await self._first_screen(
                lambda: self._display.is_readable and not self._display.shows(pattern, or_scrolled_off=False), timeout
            )
        else:
            predicate = as_predicate(condition)
            screen = await self._first_screen(lambda: not predicate(self._display.snapshot()), timeout)
        if screen is None:
            raise self._missed(f"the end of {described(condition)}")
        await self._be_ready()  # a program that is crashing takes its screen away first
        self._check_not_failed(f"the end of {described(condition)}")
        self._display.forget_scrolled()
        return screen

    async def expect(self, wanted: Text, /, *, timeout: float | None = None) -> Match:
        """The next match of a text or compiled regex in the transcript, which is then used up to there."""
        __tracebackhide__ = True
        pattern, display = as_pattern(wanted), self._display

        def is_there() -> bool | None:
            return (self._display.is_readable and display.transcript.find(pattern) is not None) or None

        # It is used up only in the step that returns it, so a cancelled call loses nothing.
        deadline = self._deadline(timeout)
        while await self._first(is_there, deadline):
            if self._display.is_readable and (found := display.transcript.find(pattern)):
                return display.transcript.use_up(found)
        raise self._missed(repr(wanted) + why_unmatched(wanted, display.transcript), with_transcript=True)

    async def wait_idle(self, *, quiet: float | None = None, timeout: float | None = None) -> Snapshot:
        """The screen, once the program has read its input and has stopped drawing.

        Unless the system says that nothing but input will wake it, it must also have slept for 0.1 s.
        With `quiet` it must have slept for that many seconds, whatever the system says.
        A program that has ended with a status other than 0 fails it, unless `wait_exit` has given that status.
        """
        __tracebackhide__ = True
        await self._loop.checkpoint()
        deadline = self._deadline(timeout)
        while self.returncode is None:
            obstacle = await self._program.pacer.idle(quiet, deadline - self._loop.now())
            if obstacle and self.returncode is None:
                raise self._report(f"timed out waiting for the program to be idle: it {obstacle}")
            if self._display.is_readable:
                break
            if not await self._first(lambda: self._display.is_readable or None, deadline):
                raise self._missed("the program to be idle")
        self._check_not_failed("the program to be idle")
        self._display.present()
        self._display.forget_scrolled()
        return self._display.snapshot()

    async def wait_exit(self, *, timeout: float | None = None) -> int:
        """The exit status. For a program in this process it is 0, or what it raised is raised here."""
        __tracebackhide__ = True
        await self._loop.checkpoint()
        await self._display.changed.until(lambda: self.returncode is not None, self._deadline(timeout))
        if self.returncode is None:
            raise self._missed("the program to end")
        self._status_is_known = True
        self._program.raise_failure()
        return self.returncode

    # Job control

    async def wait_stopped(self, *, timeout: float | None = None) -> int:
        """The signal that has stopped a spawned program, as ``press("ctrl+z")`` does."""
        __tracebackhide__ = True
        program = self._program
        if program.pid is None:
            raise TypeError("only a spawned program can be stopped")
        await self._loop.checkpoint()
        await self._display.changed.until(
            lambda: program.stopped_by or self.returncode is not None, self._deadline(timeout)
        )
        if not (number := program.stopped_by):
            raise self._missed("the program to stop")
        # A child of the program's may still be putting the terminal in order, before it stops too.
        await program.pacer.end_of_frame(lambda: False)
        return number

    async def resume(self, *, timeout: float | None = None) -> None:
        """Wait for the program to stop, and continue it, as a shell's ``fg`` does."""
        __tracebackhide__ = True
        await self.wait_stopped(timeout=timeout)
        self._note("resume()")
        self._program.resume()

    def send_signal(self, number: int, /) -> None:
        """Send a signal to a spawned program."""
        self._program.send_signal(number)
        self._note(f"send_signal({number!r})")

    async def hang_up(self) -> None:
        """Close the terminal, as when its window is closed or ssh drops."""
        self._note("hang_up()")
        await self._program.hang_up()
        await self._loop.checkpoint()

    # Input

    def _note(self, description: str) -> None:
        self._inputs.append(description if len(description) < 80 else description[:76] + "...")
        self._display.forget_scrolled()

    async def _be_ready(self) -> None:
        """The modes decide the encoding, and the tty's settings what becomes of it."""
        await self._loop.checkpoint()
        if self.returncode is None and not self._wire.hung_up:
            await self._program.pacer.before_input(self._after_escape)

    async def _input(self, description: str, data: bytes) -> None:
        __tracebackhide__ = True
        wire = self._wire
        self._note(description)
        if self.returncode is not None or wire.hung_up:
            raise self._report(f"cannot {self._inputs[-1]}: the program has ended or the terminal has hung up")
        self._display.recording.add_input(data)
        self._after_escape = False
        wire.send(data)
        while (left := len(wire.unsent)) and self.returncode is None:
            if not await wire.moved.until(self._progressed(left), self._deadline(None)):
                raise self._report("timed out waiting for the program to read its input")

    def _progressed(self, left: int) -> Callable[[], bool]:
        return lambda: len(self._wire.unsent) != left or self.returncode is not None

    async def send(self, data: bytes, /) -> None:
        """Send bytes as they are, and at once."""
        __tracebackhide__ = True
        if isinstance(data, str):
            raise TypeError("send takes bytes; use type() or paste() for text")
        await self._loop.checkpoint()
        self._wire.drain()
        await self._input(f"send({data[:80]!r})", bytes(data))

    async def press(self, *keys: str) -> None:
        """Press keys by their event names, such as ``"down"`` or ``"ctrl+s"``, encoded for the modes in force.

        Raises `ValueError` for a name that is not a key's.
        """
        __tracebackhide__ = True
        await self._be_ready()
        data = self._encoder.keystrokes(keys)
        await self._input(f"press({', '.join(map(repr, keys))})", data)
        self._after_escape = data.endswith(b"\x1b")

    async def type(self, text: str, /) -> None:
        """Press the key of each character; a newline is Enter."""
        __tracebackhide__ = True
        if isinstance(text, bytes | bytearray):
            raise TypeError("type takes text; use send() for bytes")
        keys = [_TYPED_CONTROLS.get(character, character) for character in text]
        if control := next((key for key in keys if key < " "), None):
            raise ValueError(f"{control!r} cannot be typed; press() a key such as 'ctrl+c', or send() the bytes")
        await self._be_ready()
        await self._input(f"type({text[:80]!r})", self._encoder.keystrokes(keys))

    async def paste(self, text: str, /) -> None:
        """Paste text, in brackets if the program has asked for them."""
        __tracebackhide__ = True
        await self._be_ready()
        await self._input(f"paste({text[:80]!r})", self._encoder.paste(text))

    async def resize(self, rows: int, cols: int) -> None:
        """Resize the terminal."""
        __tracebackhide__ = True
        check_size(rows, cols, LARGEST_SCREEN, "terminal")
        await self._be_ready()
        self._note(f"resize({rows}, {cols})")
        if self._wire.hung_up:
            raise self._report("cannot resize: the terminal has hung up")
        self._display.resize(rows, cols)
        self._program.resized(rows, cols)

    # The mouse

    async def _place(self, target: _Place | Text) -> _Place:
        """A label is waited for, and then looked for again once the program is ready: it may have moved."""
        __tracebackhide__ = True
        if not isinstance(target, str | re.Pattern):
            await self._be_ready()
            return target
        deadline, display = self._deadline(None), self._display
        while await self._first(lambda: display.snapshot().find(target), deadline):
            await self._be_ready()
            places = display.snapshot().find_all(target)
            if len(places) > 1:
                where = "; ".join("row {}, column {}".format(*place) for place in places[:10])
                raise self._report(f"{target!r} is shown {len(places)} times ({where}): give a place, or more text")
            if places:
                return places[0]
        raise self._missed(f"the label {target!r}")

    async def _mouse(
        self, description: str, steps: Iterable[tuple[_Place, str | None, str]], mods: Iterable[str] = ()
    ) -> None:
        __tracebackhide__ = True
        held = [mods] if isinstance(mods, str) else list(mods)
        if not (data := b"".join(self._encoder.mouse(*at, button, action, held) for at, button, action in steps)):
            what = "reports of the pointer's motion" if description.startswith("hover") else "mouse reports"
            raise self._report(f"cannot {description}: the program has not switched {what} on")
        await self._input(description, data)

    async def click(
        self,
        y: int | Text,
        x: int | None = None,
        button: MouseButton = "left",
        *,
        count: int = 1,
        mods: Iterable[str] = (),
    ) -> None:
        """Press and release a button at a row and column, or on a label once it is shown; `count=2` double-clicks."""
        __tracebackhide__ = True
        place = await self._place(target := _target(y, x))
        steps = [(place, button, "PRESS"), (place, button, "RELEASE")] * count
        await self._mouse(f"click({_spelled(target)}, {button!r})", steps, mods)

    async def hover(self, y: int | Text, x: int | None = None, *, mods: Iterable[str] = ()) -> None:
        """Move the pointer to a row and column, or to a label once it is shown."""
        __tracebackhide__ = True
        place = await self._place(target := _target(y, x))
        await self._mouse(f"hover({_spelled(target)})", [(place, None, "MOTION")], mods)

    async def drag(self, start: _Place | Text, end: _Place | Text, button: MouseButton = "left") -> None:
        """Press at one place or label, move, and release at another."""
        __tracebackhide__ = True
        first, last = await self._place(start), await self._place(end)
        steps = [(first, button, "PRESS"), (last, button, "MOTION"), (last, button, "RELEASE")]
        await self._mouse(f"drag({start!r}, {end!r})", steps)

    async def scroll(
        self,
        y: int | Text,
        x: int | None = None,
        direction: Literal["up", "down", "left", "right"] = "down",
        *,
        count: int = 1,
    ) -> None:
        """Turn the wheel `count` steps with the pointer at a row and column, or on a label."""
        __tracebackhide__ = True
        place = await self._place(target := _target(y, x))
        await self._mouse(
            f"scroll({_spelled(target)}, {direction!r})", [(place, f"wheel_{direction}", "PRESS")] * count
        )
