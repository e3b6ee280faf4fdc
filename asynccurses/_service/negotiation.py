"""Asking the terminal what it can do, and switching on what it has."""

import re
from collections.abc import Awaitable, Callable
from functools import partial

from .._input import queries
from .._input.queries import Inquiries, Inquiry, Question
from .._loops.seam import settle
from .._render import sequences
from .display import Display
from .features import Features
from .findings import ALTERNATE_SCREEN, GRAPHEMES, IN_BAND_RESIZE, Findings, Measurement, Probe
from .inflow import Inflow
from .link import Link
from .outflow import Outflow
from .sizing import Sizing

# Distinguish keys, and report shifted keys; "full" adds repeats, releases, every key, and text.
_KITTY_FLAGS = {"auto": 5, "distinct": 5, "full": 31}


class Negotiation:
    def __init__(
        self,
        link: Link,
        findings: Findings,
        inquiries: Inquiries,
        inflow: Inflow,
        outflow: Outflow,
        display: Display,
        sizing: Sizing,
    ) -> None:
        self._link = link
        self._inquiries = inquiries
        self._inflow = inflow
        self._outflow = outflow
        self._display = display
        self._sizing = sizing
        self._findings = findings
        self.can_probe = findings.can_probe
        self._probes = self.can_probe and link.options.conduct.asks_for_features
        self._measuring: Inquiry | None = None
        self._raw = False
        if self._probes:
            display.forbid_reordering()
            display.before_first_frame(self._measure)

    @property
    def features(self) -> Features:
        return self._findings.features

    # Questions

    def _ask(self, inquiry: Inquiry) -> None:
        self._inquiries.add(inquiry, self._link.loop.now())
        self._outflow.send(inquiry.request)

    def _ask_before_frame(self, inquiry: Inquiry) -> None:
        self._inquiries.add(inquiry, self._link.loop.now())
        self._outflow.send_before_frame(inquiry.request)

    async def inquire(self, question: Question, timeout: float, safe: bool) -> re.Match[bytes] | None:
        """The answer, if one comes in time. Unless it is `safe`, the terminal is not asked.

        Nor is it while it owes many answers.
        """
        link, tenure = self._link, self._link.tenure
        relayed = question.is_relayed and self._findings.quirks.relays_queries
        inquiry = Inquiry([question], link.waiters.wake, relayed=relayed)

        def is_decided() -> bool:
            with link.lock:
                return tenure.gone or not (safe and tenure.ours) or self._inquiries.has_room(link.loop.now())

        await link.loop.checkpoint()
        deadline = link.loop.now() + timeout
        has_room = await link.waiters.until(is_decided, deadline)
        with link.lock:
            if tenure.gone:
                raise tenure.closed_error()
            if not (safe and tenure.ours and has_room):
                return None
            self._ask(inquiry)
        return await self._answer(question, inquiry, deadline - link.loop.now())

    def ask_now(self, question: Question, timeout: float) -> Callable[[], Awaitable[re.Match[bytes] | None]]:
        """`inquire`, for a question that must keep its place in the output. Returns the way to wait for the answer."""
        inquiry = Inquiry([question], self._link.waiters.wake)
        self._ask(inquiry)
        return partial(self._answer, question, inquiry, timeout)

    async def _answer(self, question: Question, inquiry: Inquiry, timeout: float) -> re.Match[bytes] | None:
        link, tenure = self._link, self._link.tenure
        try:
            deadline = link.loop.now() + timeout
            await link.waiters.until(lambda: question.answer or inquiry.finished or tenure.gone, deadline)
            if not question.answer and not self._inflow.pump() and not link.tty:
                await settle(link.loop)
        finally:
            inquiry.abandon()
        return question.answer

    # Features

    def begin(self) -> None:
        """The terminal has become ours."""
        self._inquiries.abandon_all()
        if self._probes and not self.features.answered:
            probe = Probe(self._findings.quirks, on_own_screen=self._display.has_own_screen)
            self._ask_before_frame(Inquiry(probe.questions, self._link.waiters.wake, partial(self._learn, probe)))
        else:
            self._await_first_size()

    async def detect(self, timeout: float) -> Features:
        link = self._link
        await link.loop.checkpoint()
        if self._probes:
            await link.waiters.until(lambda: self._has_heard_all() or link.tenure.gone, link.loop.now() + timeout)
        return self.features

    def _has_heard_all(self) -> bool:
        measuring = self._measuring
        return self.features.answered and (measuring is None or measuring.finished or measuring.abandoned)

    def _measure(self) -> None:
        measurement = Measurement()

        def learn() -> None:
            if self._findings.learn_widths(measurement):
                self._display.restyle(self._findings)

        if self._display.has_own_screen and self.features.encoding == "utf-8" and not self._measuring:
            self._measuring = Inquiry(measurement.questions, self._link.waiters.wake, learn)
            self._ask_before_frame(self._measuring)

    def _learn(self, probe: Probe) -> None:
        if self.features.answered:
            return
        self._findings.learn(probe)
        if probe.is_off(GRAPHEMES) and self.features.grapheme_clusters and self._link.options.screen:
            self._outflow.set_mode("graphemes", sequences.GRAPHEMES)
        self.choose_keyboard(raw=self._raw)
        if probe.is_off(IN_BAND_RESIZE):
            self._outflow.set_mode("resize", sequences.IN_BAND_RESIZE)
            self._await_first_size()
        if probe.is_on(ALTERNATE_SCREEN) and self._link.tenure.ours:
            self._measure()
        self._display.restyle(self._findings)

    def _await_first_size(self) -> None:
        """In-band resizing reports the size as it is switched on. That is no resize, and must not reach the shell."""
        question = queries.first_size()

        def note() -> None:
            if question.answer:
                self._sizing.note_first_report(int(question.answer[1]), int(question.answer[2]))

        if self._outflow.has_mode("resize") and self._link.tenure.ours:
            self._ask(Inquiry([question], self._link.waiters.wake, note))

    def choose_keyboard(self, *, raw: bool) -> None:
        self._raw, keyboard = raw, self._link.options.keyboard
        # Under these protocols the tty cannot turn Ctrl-C into a signal, so only raw mode has them unasked.
        wanted = raw if keyboard == "auto" else keyboard != "legacy"
        switch = None
        if wanted and self.features.kitty_keyboard:
            switch = sequences.kitty_keyboard(_KITTY_FLAGS[keyboard])
        elif wanted and self.features.answered:
            switch = sequences.MODIFY_OTHER_KEYS
        self._inflow.expect_keyboard(switch is not None, raises_signals=wanted and not raw)
        self._outflow.set_mode("keyboard", switch)

    # Leaving nothing for the shell

    def fence(self) -> bytes:
        """A question to send behind the undo. Reports that are already on their way arrive before its answer."""
        chatty = any(map(self._outflow.has_mode, ("mouse", "focus"))) or self._link.options.keyboard == "full"
        if not (chatty and self._inquiries.ever_answered and self._inflow.listening):
            return b""
        inquiry = Inquiry([], self._link.waiters.wake)
        self._inquiries.add(inquiry, self._link.loop.now())
        return inquiry.request

    def _seconds_due(self) -> float:
        """For how long an answer may still be on its way."""
        link = self._link
        return 0 if link.tenure.gone else max(self._inquiries.due(remote=link.options.remote) - link.loop.now(), 0)

    async def await_answers(self) -> None:
        link = self._link

        def is_over() -> bool:
            return not self._inquiries or link.tenure.gone or not link.tenure.held

        has_answered = self._inquiries.ever_answered
        await link.waiters.until(is_over, link.loop.grace(self._seconds_due()))
        if self._inquiries.ever_answered and not has_answered:  # which earns it more patience
            await link.waiters.until(is_over, link.loop.grace(self._seconds_due()))
        with link.lock:
            self._inquiries.clear()

    def hold_answers(self) -> None:
        """`await_answers` for a signal handler: it blocks, and only moves bytes from the kernel to us."""
        if self._link.tty and self._inquiries:
            self._link.tty.hold_answers(queries.ANY_END, len(self._inquiries), self._seconds_due())
