"""One terminal's life: taking it, negotiating with it, resizing it and giving it back."""

import re
import threading

from .._cells.palette import Palette
from .._cells.screen import Screen, clamp_size
from .._device.tty import Settings, Tty
from .._errors import TerminalClosed
from .._input import queries
from .._input.decoder import load_entry
from .._input.events import ResizeEvent
from .._input.keymap import keymap_of
from .._input.line import ControlCharacters
from .._input.queries import Inquiry, Question
from .._loops.seam import Loop, Waiters, settle
from .._render import sequences
from .._render.abilities import Abilities
from .._render.renderer import Renderer
from .._render.sequences import Switch
from .._terminfo import lookup
from .._terminfo.expand import DELAY
from . import features
from .inflow import Inflow
from .options import Options
from .outflow import Outflow

# How long an answer is waited for before leaving, and how long a terminal may take to accept the undo.
_ANSWER_SECONDS, _REMOTE_ANSWER_SECONDS, _UNDO_SECONDS = 0.3, 1.0, 1.0
_FORGOTTEN_AFTER_SECONDS = 5.0
# Distinguish keys, and report shifted keys; "full" adds repeats, releases, every key, and text.
_KITTY_FLAGS = {"auto": 5, "distinct": 5, "full": 31}


class Session:
    def __init__(self, tty: Tty | None, loop: Loop, options: Options, settings: Settings) -> None:
        self.tty = tty
        self.loop = loop
        self.options = options
        self.settings = settings
        self.closed = False
        #: Held by whoever touches the cells, so that any thread may.
        self.lock = threading.RLock()
        #: Woken when output has left, an answer has come, or the terminal has gone.
        self.waiters = Waiters(loop)
        #: Woken when the terminal has gone, and by changes to the cells that somebody watches.
        self.watchers = Waiters(loop)
        described, source = load_entry(options.term)
        self.entry = entry = lookup.confined_to_one_line(described) if options.one_line else described
        self.features = features.described(entry, source, options)
        self.controls = tty.controls if tty else ControlCharacters()
        self.abilities = Abilities(entry, options.encoding, tty.baud if tty else 0)
        features.grant(self.abilities, self.features)

        self._device_size = tty.size() if tty else None
        size = options.size or clamp_size(*self._device_size or self._assumed_size())
        # Colour calls work on a terminal without colour too; they just show nothing.
        palette = Palette(entry.numbers.get("colors") or 256, entry.numbers.get("pairs") or 65536)
        self.screen = Screen(*size, palette, options.encoding)
        self.renderer = Renderer(self.screen, self.abilities)
        self.outflow = Outflow(tty, loop, self.renderer, options.encoding, self.waiters)
        self.inflow = Inflow(tty, loop, keymap_of(entry), options, self._wake_all)
        self.inflow.on_resize = self.follow_size
        self.inflow.queue.size = size

        self._has_drawn = self._leaving = self.resize_signalled = False
        self.flash_ends: float | None = None
        self.probe: Inquiry | None = None
        self.can_probe = features.is_modern(entry) and not features.prints_queries(entry, options)
        if options.screen:
            self.outflow.set_mode("screen", self.capability_switch("smcup", "rmcup"))
        self._choose_keyboard()

    def _assumed_size(self) -> tuple[int, int]:
        def dimension(variable: str, capability: str, default: int) -> int:
            given = self.options.env.get(variable, "")
            return (given.isdecimal() and int(given[:7])) or self.entry.numbers.get(capability) or default

        return dimension("LINES", "lines", 24), dimension("COLUMNS", "cols", 80)

    def _wake_all(self) -> None:
        self.waiters.wake()
        self.watchers.wake()

    # Whether it is still there

    @property
    def gone(self) -> bool:
        return self.closed or self.inflow.ended

    def closed_error(self) -> TerminalClosed:
        closed = TerminalClosed("the terminal is closed" if self.closed else "the terminal has hung up")
        closed.__cause__ = self.inflow.failure or self.outflow.failure
        return closed

    def check_open(self) -> None:
        if self.closed:
            raise self.closed_error()

    # Modes

    def set_mode(self, name: str, switch: Switch | None) -> None:
        self.check_open()
        self.outflow.set_mode(name, switch)

    def capability_switch(self, on: str, off: str) -> Switch:
        return Switch(self.abilities.command(on), self.abilities.command(off))

    def configure(self, settings: Settings) -> None:
        self.check_open()
        self.settings = settings
        if self.tty and not self.outflow.away:
            self.tty.apply(settings)
        self._choose_keyboard()

    def _choose_keyboard(self) -> None:
        keyboard, raw = self.options.keyboard, self.settings.mode == "raw"
        # Under these protocols the tty cannot turn Ctrl-C into a signal, so only raw mode has them unasked.
        wanted = raw if keyboard == "auto" else keyboard != "legacy"
        switch = None
        if wanted and self.features.kitty_keyboard:
            switch = sequences.kitty_keyboard(_KITTY_FLAGS[keyboard])
        elif wanted and self.features.answered:
            switch = sequences.MODIFY_OTHER_KEYS
        self.inflow.raises_signals = wanted and not raw
        self.inflow.expects_keyboard = switch is not None
        self.outflow.set_mode("keyboard", switch)

    def flash(self) -> bool:
        """The entry's pause in the middle of a flash is kept by the timer, so nothing blocks."""
        parts = DELAY.split(self.entry.strings.get("flash", b""), maxsplit=1)
        if len(parts) == 1:
            self.outflow.send(parts[0], "flash")
        else:
            on, off = (DELAY.sub(b"", part).decode("ascii", "surrogateescape") for part in (parts[0], parts[3]))
            self.outflow.set_mode("flash", Switch(on, off))
            self.flash_ends = self.loop.now() + min(float(parts[1]) / 1000, 1)
            self.inflow.rescheduled.ring()
        return bool(parts[0])

    # Timers

    @property
    def deadline(self) -> float | None:
        return min((time for time in (self.inflow.deadline, self.flash_ends) if time is not None), default=None)

    def tick(self) -> None:
        self.inflow.expire_if_due()
        if self.flash_ends is not None and self.loop.now() >= self.flash_ends:
            self.flash_ends = None
            self.outflow.set_mode("flash", None)

    # Frames

    def request_frame(self) -> None:
        if self.options.screen:
            self._has_drawn = True
            with self.lock:
                self.outflow.request_frame()

    def update(self) -> None:
        """What `doupdate` does before it waits."""
        # Keys that came before a hang-up stay readable by a loop that draws after each.
        if self.closed or ((self.inflow.ended or self.outflow.failure) and not self.inflow.queue):
            raise self.closed_error()
        if self.inflow.on_demand:
            self.enter()
        self.request_frame()

    async def sent(self, deadline: float | None = None) -> None:
        """A checkpoint that lasts until all that has been asked for is written."""
        outflow = self.outflow
        ticket = outflow.ticket()
        if outflow.has_sent(ticket):
            await self.loop.checkpoint()
        else:
            await self.waiters.until(lambda: outflow.has_sent(ticket) or (self.gone and not deadline), deadline)

    def repaint(self) -> None:
        if not self.closed:
            self.screen.request_clear()
            self.check_size()
            self.outflow.flush()
            if self._has_drawn:
                self.request_frame()
            self.inflow.resume()

    # Size

    def check_size(self) -> None:
        size = self.tty.size() if self.tty and not self.closed else None
        if size and size != self._device_size:
            self._device_size = size
            self.follow_size(*size)
        elif size and self.resize_signalled:
            # It shrank and grew back before we looked, and may have lost text on the way.
            self.screen.request_clear()
            self._show_again()
        self.resize_signalled = False

    def follow_size(self, rows: int, cols: int) -> None:
        if not self.closed and clamp_size(rows, cols) != (self.screen.rows, self.screen.cols):
            self.resize(rows, cols, announce=True)
            self._show_again()

    def _show_again(self) -> None:
        if self._has_drawn and not self.options.like_ncurses:
            self.request_frame()

    def resize(self, rows: int, cols: int, *, announce: bool) -> None:
        size = self.inflow.queue.size = clamp_size(1 if self.options.one_line else rows, cols)
        with self.lock:
            self.screen.resize(*size)
        if announce:
            self.inflow.queue.add_resize(ResizeEvent(*size))
            self.inflow.wake_reader()

    # Questions

    def ask(self, questions: list[Question]) -> Inquiry:
        now, inquiries = self.loop.now(), self.inflow.inquiries.open
        # An answer that never came must not claim the answers to later questions.
        for old in [old for old in inquiries if old.abandoned and now - old.asked_at > _FORGOTTEN_AFTER_SECONDS]:
            inquiries.remove(old)
        inquiry = Inquiry(questions, now, self.waiters.wake)
        inquiries.append(inquiry)
        self.outflow.send(inquiry.request)
        return inquiry

    async def inquire(self, question: Question, timeout: float, safe: bool) -> re.Match[bytes] | None:
        """The answer, if one comes in time. Unless it is `safe`, the terminal is not asked."""
        await self.loop.checkpoint()
        if self.gone:
            raise self.closed_error()
        if not safe or self.outflow.away:
            return None
        inquiry = self.ask([question])
        try:
            deadline = self.loop.now() + timeout
            await self.waiters.until(lambda: question.answer or inquiry.finished or self.gone, deadline)
            if not question.answer and not self.inflow.pump() and not self.tty:
                await settle(self.loop)
        finally:
            inquiry.abandoned = True
        return question.answer

    def _learn(self) -> None:
        assert self.probe
        self.waiters.wake()
        if not self.probe.finished:
            return
        self.features = features.probed(self.features, self.probe.questions)
        if self._leaving:
            return
        features.grant(self.abilities, self.features)
        *_, graphemes, resize = map(features.mode_state, self.probe.questions[2:])
        if graphemes == 2 and self.features.grapheme_clusters and self.options.screen:
            self.outflow.set_mode("graphemes", sequences.GRAPHEMES)
        self._choose_keyboard()
        if resize == 2:
            self.outflow.set_mode("resize", sequences.IN_BAND_RESIZE)
            self.ask([])  # it reports the size at once, and that too must not reach the shell
        if self.renderer.restyle():
            self.request_frame()

    def _answers_due(self) -> float:
        """Seconds for which an answer may still be on its way."""
        patience = _REMOTE_ANSWER_SECONDS if self.options.remote else _ANSWER_SECONDS
        inquiries = self.inflow.inquiries.open
        return inquiries[-1].asked_at + patience - self.loop.now() if inquiries and not self.gone else 0

    # Taking the terminal, and giving it back

    def take(self) -> None:
        """The half of `enter` that is safe in a signal handler; `repaint` is the other."""
        if self.tty:
            self.tty.apply(self.settings)
        self.screen.request_clear()
        self.inflow.away = self.inflow.on_demand = self._leaving = False
        self.outflow.come_back()

    def enter(self) -> None:
        if self.tty:
            self.tty.wait_for_foreground()
        self.take()
        self.repaint()
        if self.can_probe and not self.options.like_ncurses and not self.features.answered:
            self.probe = self.ask(features.probe())
            self.probe.on_answer = self._learn
        elif self.outflow.has_mode("resize"):
            self.ask([])

    async def leave(self) -> None:
        """Undo everything, and see that nothing meant for us is left for the shell."""
        self._leaving = True
        chatty = any(map(self.outflow.has_mode, ("mouse", "focus"))) or self.options.keyboard == "full"
        fence = (
            queries.SENTINEL
            if chatty and self.inflow.inquiries.ever_answered and self.inflow.listening and not self.outflow.away
            else b""
        )
        if fence:
            # Reports that are already on their way arrive before the answer to this.
            self.inflow.inquiries.open.append(Inquiry([], self.loop.now(), self.waiters.wake))
        self.outflow.go_away(fence)
        self.outflow.flush()
        if not self.tty:
            await settle(self.loop)  # enough for a stream that is not stalled, whatever the clock does
        await self.sent(self.loop.grace(_UNDO_SECONDS))
        inquiries = self.inflow.inquiries.open
        await self.waiters.until(lambda: not inquiries or self.gone, self.loop.grace(self._answers_due()))
        inquiries.clear()
        self.leave_now()

    def leave_now(self) -> None:
        """Like `leave`, with no event loop: it blocks the thread, briefly."""
        self.outflow.drop_frame()  # a signal may have come in the middle of a change to the cells
        self.outflow.go_away()
        if self.tty:
            self.outflow.write_last_words()
            if inquiries := self.inflow.inquiries.open:
                self.tty.skip_answers(queries.SENTINEL_ANSWER, len(inquiries), self._answers_due())
                inquiries.clear()
            self.tty.restore()
        else:
            self.outflow.flush()
        self.inflow.away = True

    def close(self) -> None:
        if not self.closed:
            self.closed = True
            self.leave_now()
            self.inflow.end()
            self._wake_all()
