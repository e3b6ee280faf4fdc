"""Questions to the terminal, and picking their answers out of the input."""

import re
from collections import deque
from collections.abc import Callable

from .events import Event, KeyEvent, UnknownEvent

# Every terminal answers this, and in order. Sent after a question, it says "no answer is coming".
SENTINEL = b"\x1b[c"
SENTINEL_ANSWER = re.compile(rb"\x1b\[\?[\d;]*c")
_MOST_REMEMBERED = 1024
_FORGOTTEN_AFTER_SECONDS = 5.0


class Question:
    """A request, and the pattern of its answer."""

    def __init__(self, request: bytes, pattern: bytes) -> None:
        self.request = request
        self._pattern = re.compile(pattern)
        self.answer: re.Match[bytes] | None = None

    def claim(self, raw: bytes) -> bool:
        """Take `raw` as the answer, if it is one and the first."""
        if self.answer:
            return False
        self.answer = self._pattern.fullmatch(raw)
        return bool(self.answer)


def cursor_position() -> Question:
    return Question(b"\x1b[6n", rb"\x1b\[(\d+);(\d+)R")


def colour(number: int) -> Question:
    """OSC 10 is the foreground and OSC 11 the background."""
    channels = b"/".join([rb"([0-9a-fA-F]{1,4})"] * 3)
    return Question(b"\x1b]%d;?\x1b\\" % number, rb"\x1b\]%d;(?:rgba?:%s)?.*" % (number, channels))


def private_mode(number: int) -> Question:
    return Question(b"\x1b[?%d$p" % number, rb"\x1b\[\?%d;(\d+)\$y" % number)


def kitty_keyboard() -> Question:
    return Question(b"\x1b[?u", rb"\x1b\[\?(\d*)u")


def version() -> Question:
    return Question(b"\x1b[>q", rb"\x1bP>\|([^\x1b\a]*).*")


class Inquiry:
    """Questions sent together, which one sentinel ends."""

    def __init__(
        self, questions: list[Question], on_answer: Callable[[], None], on_end: Callable[[], None] | None = None
    ) -> None:
        self._questions = questions
        self._on_answer = on_answer
        self._on_end = on_end
        self.finished = False
        #: Its asker has stopped waiting; late answers are still kept from the program.
        self.abandoned = False

    def abandon(self) -> None:
        self.abandoned = True

    def claim(self, raw: bytes) -> bool:
        if any(question.claim(raw) for question in self._questions):
            self._on_answer()
            return True
        return False

    def finish(self) -> None:
        self.finished = True
        if self._on_end:
            self._on_end()
        self._on_answer()

    @property
    def request(self) -> bytes:
        return b"".join(question.request for question in self._questions) + SENTINEL


class Inquiries:
    """The inquiries that are still out, oldest first."""

    def __init__(self) -> None:
        self._open: deque[tuple[float, Inquiry]] = deque(maxlen=_MOST_REMEMBERED)
        self.ever_answered = False
        self.last_asked = 0.0

    def __len__(self) -> int:
        return len(self._open)

    def add(self, inquiry: Inquiry, now: float) -> None:
        # An answer that never came must not claim the answers to later questions.
        for old in [old for old in self._open if now - old[0] > _FORGOTTEN_AFTER_SECONDS and old[1].abandoned]:
            self._open.remove(old)
        self._open.append((now, inquiry))
        self.last_asked = now

    def abandon_all(self) -> None:
        for _, inquiry in self._open:
            inquiry.abandon()

    def clear(self) -> None:
        self._open.clear()

    def may_be_answered_by(self, start: bytes) -> bool:
        """Whether a sequence that starts so could be an answer that somebody waits for. Empty is a control string."""
        awaited = [inquiry.request for _, inquiry in self._open if not inquiry.abandoned]
        return bool(awaited) and (not start or start[2:3] == b"?" or any(b"[6n" in request for request in awaited))

    def sift(self, events: list[Event]) -> list[Event]:
        """`events` without the answers."""
        return [event for event in events if not (event.raw[2:] and self._claim(event))]

    def _claim(self, event: Event) -> bool:
        if not self._open or not isinstance(event, UnknownEvent | KeyEvent) or event.raw[0] != 0x1B:
            return False
        if SENTINEL_ANSWER.fullmatch(event.raw):
            self.ever_answered = True
            self._open.popleft()[1].finish()
            return True
        # A cursor report can look like Shift-F3. From a silent terminal, with nobody waiting, it is the key.
        is_key = not self.ever_answered and isinstance(event, KeyEvent)
        return any(inquiry.claim(event.raw) for _, inquiry in self._open if not (is_key and inquiry.abandoned))
