"""Questions to the terminal, and picking their answers out of the input."""

import re
from collections import deque
from collections.abc import Callable

from .events import Event, KeyEvent, UnknownEvent

# Every terminal answers this, and in order. Sent after a question, it says "no answer is coming".
SENTINEL = b"\x1b[c"
SENTINEL_ANSWER = re.compile(rb"\x1b\[\?[\d;]*c")
_MOST_REMEMBERED = 64


class Question:
    """A request, and the pattern of its answer."""

    def __init__(self, request: bytes, pattern: bytes) -> None:
        self.request = request
        self.pattern = re.compile(pattern)
        self.answer: re.Match[bytes] | None = None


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

    def __init__(self, questions: list[Question], asked_at: float, on_answer: Callable[[], None]) -> None:
        self.questions = questions
        self.asked_at = asked_at
        self.on_answer = on_answer
        self.finished = False
        #: Its asker has stopped waiting; late answers are still kept from the program.
        self.abandoned = False

    @property
    def request(self) -> bytes:
        return b"".join(question.request for question in self.questions) + SENTINEL


class Inquiries:
    """The inquiries that are still out, oldest first."""

    def __init__(self) -> None:
        self.open: deque[Inquiry] = deque(maxlen=_MOST_REMEMBERED)
        self.ever_answered = False

    def sift(self, events: list[Event]) -> list[Event]:
        """`events` without the answers."""
        return [event for event in events if not (event.raw[2:] and self._claim(event))]

    def _claim(self, event: Event) -> bool:
        if not self.open or not isinstance(event, UnknownEvent | KeyEvent) or event.raw[0] != 0x1B:
            return False
        if SENTINEL_ANSWER.fullmatch(event.raw):
            inquiry = self.open.popleft()
            inquiry.finished = self.ever_answered = True
            inquiry.on_answer()
            return True
        for inquiry in self.open:
            # A cursor report can look like Shift-F3. From a silent terminal, with nobody waiting, it is the key.
            if inquiry.abandoned and not self.ever_answered and isinstance(event, KeyEvent):
                continue
            for question in inquiry.questions:
                if question.answer is None and (answer := question.pattern.fullmatch(event.raw)):
                    question.answer = answer
                    inquiry.on_answer()
                    return True
        return False
