"""What the terminal shows, and the moments at which it is worth a look."""

import re
import threading
from collections.abc import Callable

from .._cells.palette import Palette
from .._cells.row import line_of
from .._cells.snapshot import Snapshot
from .._loops.seam import Loop, Waiters
from ._emulator import Emulator
from ._matching import Pattern, Words
from ._recording import Recording
from ._screen import Screen
from ._scrollback import Scrollback
from ._transcript import Transcript
from ._wires import Wire

_LANDMARK = re.compile(
    rb"""\x1b(?:
        \[\?(?:\d*;)*(?:
            2026(?:;\d*)*(?:(?P<begin_frame>h)|(?P<end_frame>l))
          | (?:1049|1047|47)(?:;\d*)*(?:(?P<leave_main>h)|(?P<leave_alternate>l))
        )
      | \[(?P<erase>\??0*2J) | \[(?P<erase_scrollback>\??0*3J) | \[(?P<erase_below>0*J) | (?P<reset>c)
    )""",
    re.VERBOSE,
)
_UNFINISHED = re.compile(rb"\x1b(?:\[[?\d;]*)?\Z")
_HOME = (b"\x1b[H", b"\x1b[;H", b"\x1b[1;1H")
_LONGEST_LANDMARK = 64
# A read that is shorter than this did not fill the pty, and no system cuts so short a write.
_NEVER_CUT = 1024
# Each byte can add a row to the emulator, so this bounds its memory.
_MOST_AT_ONCE = 1 << 14
_NO_PAIRS = Palette().pairs


class Display:
    """Cells and text are read from the emulator only when somebody wants them, or they are about to be lost."""

    def __init__(self, loop: Loop, wire: Wire, screen: Screen, term: str, answers: bool, max_transcript: int) -> None:
        size = screen.getmaxyx()
        self.emulator = Emulator(*size, self._answer if answers else lambda reply: None, term)
        self.recording = Recording(size, term, loop.now)
        #: These count up, so that one can tell whether anything has happened.
        self.changes = self.answers = 0
        #: The last output may be the first part of a frame, though nothing in it says so.
        self.maybe_cut = False
        #: Called whenever the screen is whole and has changed.
        self.lookers: list[Callable[[], None]] = []
        self.changed = Waiters(loop)
        #: Held while output is taken in, for the sake of a reader outside the event loop's thread.
        self.lock = threading.RLock()
        self._wire = wire
        self._screen = screen
        self._screen_is_held = self._finished = False
        self._rows = [line_of(" " * size[1], [0] * size[1])] * size[0]
        self._cursor = (0, 0)
        self._snapshot: Snapshot | None = None
        self._scrollback = Scrollback(self.emulator)
        self._transcript = Transcript(max_transcript)
        self._lines = [""]
        #: The value of `changes` when each of these was last done.
        self._captured = self._read = self._looked = 0
        self._unfinished = self._last_fed = b""
        wire.deliver_to(self._show)

    def _answer(self, reply: bytes) -> None:
        self.answers += 1
        self._wire.send(reply)

    # Output

    def _show(self, data: bytes) -> None:
        with self.lock:
            self.recording.add_output(data)
            self._take_in(data)

    def _take_in(self, data: bytes) -> None:
        is_long = self._wire.cuts_writes and len(data) >= _NEVER_CUT
        # Held back, so that landmarks are found however the reads were cut.
        data, self._unfinished = self._unfinished + data, b""
        if unfinished := _UNFINISHED.search(data, max(len(data) - _LONGEST_LANDMARK, 0)):
            data, self._unfinished = data[: unfinished.start()], unfinished[0]
        start = 0
        for landmark in _LANDMARK.finditer(data):
            self._feed(data[start : landmark.start()])
            self._pass(landmark.lastgroup, landmark[0])
            start = landmark.end()
        self._feed(data[start:])
        if self._screen_is_held:
            self._capture()
        if self.changes != self._looked and not self.emulator.in_frame:
            if is_long or self.maybe_cut:
                self.maybe_cut = True
                self.changed.wake()
            else:
                self.present()

    def _feed(self, data: bytes) -> None:
        for start in range(0, len(data), _MOST_AT_ONCE):
            self.changes += 1
            self.emulator.feed(data[start : start + _MOST_AT_ONCE])
            if self._scrollback.is_long:
                self._take_scrolled()
        self._last_fed = (self._last_fed + data[-8:])[-8:]

    def _pass(self, kind: str | None, sequence: bytes) -> None:
        if kind in ("begin_frame", "leave_alternate"):
            self._capture()
            self.present()
        on_main = self._scrollback.on_main_screen
        erases = kind == "erase" or (kind == "erase_below" and self._last_fed.endswith(_HOME))
        erases = (erases and on_main) or kind == "reset"
        if erases or kind in ("leave_main", "erase_scrollback"):
            self._read_text()
        if kind == "leave_main" and on_main:
            self._scrollback.pin()  # the terminal may be resized before it comes back
        self._feed(sequence)
        if erases:
            self._transcript.erased()
            self._scrollback.start_afresh()
        elif kind == "erase_scrollback" and on_main:
            self._scrollback.rebase()
        elif kind == "end_frame":
            self.present()

    def present(self) -> None:
        """The screen is whole, unless a synchronized frame is open."""
        self.maybe_cut = False
        if self._looked != self.changes and not self.emulator.in_frame:
            self._looked = self.changes
            for look in self.lookers:
                look()

    def finish(self) -> None:
        """The program has ended: even a frame that it left unfinished is all there will be."""
        self._wire.drain()
        with self.lock:
            self._capture(even_in_frame=True)
        self.maybe_cut, self._finished = False, True

    def resize(self, rows: int, cols: int) -> None:
        in_frame = self.emulator.in_frame
        if self._scrollback.on_main_screen:
            self._take_scrolled()
            self._scrollback.pin()
        self.recording.add_resize(rows, cols)
        self._wire.resize(rows, cols)
        self.emulator.resize(rows, cols)
        self.changes += 1
        if not in_frame:
            self._capture()
            if not self.maybe_cut:
                self.present()

    # Cells

    def _capture(self, even_in_frame: bool = False) -> None:
        if self._captured != self.changes and (even_in_frame or not self.emulator.in_frame):
            shape = self.emulator.shape
            self._captured, self._snapshot, self._cursor = self.changes, None, (shape.cursor_y, shape.cursor_x)
            # A new list, since the last snapshot has the old. After a resize, all its rows are about to change.
            rows = (self._rows + self._rows[-1:] * shape.rows)[: shape.rows]
            for y, line in self.emulator.changed_rows().items():
                rows[y] = line
            self._rows = rows
            if self._screen_is_held:
                self._screen.show(self._rows, self._cursor)

    @property
    def screen(self) -> Screen:
        """Whoever has it can read it at any time, so from now on it is kept up to date."""
        self._capture()
        if not self._screen_is_held:
            self._screen_is_held = True
            self._screen.show(self._rows, self._cursor)
        return self._screen

    def snapshot(self) -> Snapshot:
        self._capture()
        if self._snapshot is None:
            self._snapshot = Snapshot(self._rows, None, self._cursor, _NO_PAIRS)
        return self._snapshot

    # Text

    def _take_scrolled(self) -> None:
        if lines := self._scrollback.take():
            self._transcript.scrolled_off(lines)

    def _read_text(self) -> None:
        if self._read != self.changes:
            self._read = self.changes
            self._take_scrolled()
            self._lines = self._scrollback.lines()
            if self._scrollback.on_main_screen:
                self._transcript.shows(self._lines)

    @property
    def transcript(self) -> Transcript:
        self._read_text()
        return self._transcript

    @property
    def is_readable(self) -> bool:
        """Only the cells are kept of the screen that came before an open frame, and not its text."""
        return self._finished or not self.emulator.in_frame

    def shows(self, pattern: Pattern, *, or_scrolled_off: bool) -> bool:
        """As lines with soft wraps joined, as rows with their trailing blanks, or as rows without them."""
        if self.is_readable:
            self._read_text()
            scrolled = self._transcript.recent if or_scrolled_off else ""
            if found := pattern.search(scrolled + "\n".join(self._lines)):
                if or_scrolled_off:
                    # What came after it is left for the next wait, which would have seen it if it had come later.
                    self._transcript.forget_recent(but=len(scrolled) - scrolled.rfind("\n", 0, found.start()) - 1)
                return True
            # The lines have all the words, except on rows that a resize has brought back from the scrollback.
            if isinstance(pattern, Words) and not self._scrollback.has_taken_from_screen:
                return False
        snapshot = self.snapshot()
        if (found := pattern.search(snapshot.text) or pattern.search(str(snapshot))) and or_scrolled_off:
            self.forget_scrolled()
        return found is not None

    @property
    def on_main_screen(self) -> bool:
        return self._scrollback.on_main_screen

    def forget_scrolled(self) -> None:
        """What has scrolled off so far is of no interest to the next wait."""
        self._take_scrolled()
        self._transcript.forget_recent()
