"""Questions to the terminal, and picking their answers out of the input.

A question never harms the terminal, and its answer never becomes typing, however late or out of turn it comes.
"""

import math
import re
from collections import deque
from collections.abc import Callable

from .events import Event, KeyEvent, ResizeEvent, UnknownEvent

# Every terminal answers this, and in order. Sent after a question, it says "no answer is coming".
SENTINEL = b"\x1b[c"
_SENTINEL_ANSWER = re.compile(rb"\x1b\[\?[\d;]*c")
# GNU screen passes this string's content, a status request, to the terminal around it.
_RELAYED_SENTINEL, _RELAYED_ANSWER = b"\x1bP\x1b[5n\x1b\\", b"\x1b[0n"
#: What ends an inquiry, or its relayed part.
ANY_END = re.compile(_SENTINEL_ANSWER.pattern + b"|" + re.escape(_RELAYED_ANSWER))
_MOST_REMEMBERED = 1024
# All their answers fit in the 4 KB that a tty holds for a shell. Past that it drops bytes, and keys among them.
_MOST_OUT = 64
_MOST_OWED = 32
# How long an answer is waited for before leaving: from a terminal that may never answer, and from one that does.
_ANSWER_SECONDS, _REMOTE_ANSWER_SECONDS, _SLOWEST_ANSWER_SECONDS = 0.3, 1.0, 5.0
_FORGOTTEN_AFTER_SECONDS = _SLOWEST_ANSWER_SECONDS


def is_surely_a_key(event: Event) -> bool:
    """A cursor report can look like F3 with modifiers. No other answer looks like a key."""
    return type(event) is KeyEvent and event.raw[-1:] != b"R"


class Question:
    """A request, and the pattern of its answer. Nothing else that a terminal sends looks like a `distinct` one."""

    def __init__(self, request: bytes, pattern: bytes, *, distinct: bool = True) -> None:
        self.request = request
        self.distinct = distinct
        #: GNU screen hands it to the terminal around it.
        self.is_relayed = request.startswith(b"\x1b]")
        self._pattern = pattern
        self.answer: re.Match[bytes] | None = None

    def claim(self, raw: bytes) -> bool:
        """Take `raw` as the answer, if it is one and the first."""
        if self.answer:
            return False
        self.answer = re.fullmatch(self._pattern, raw)
        return bool(self.answer)


def cursor_position() -> Question:
    return Question(b"\x1b[6n", rb"\x1b\[(\d+);(\d+)R", distinct=False)


def place_in(answer: re.Match[bytes]) -> tuple[int, int]:
    """The row and column in an answer to `cursor_position`, from 0."""
    return int(answer[1]) - 1, int(answer[2]) - 1


def width(sample: str) -> Question:
    """The column after a character, from 1. It is drawn concealed and then erased, so the screen must be ours."""
    # On the first row, the answer would look like a modified F3.
    request = b"\x1b[2H\x1b[8m%s\x1b[m\x1b[6n\r\x1b[2X\x1b[H" % sample.encode()
    return Question(request, rb"\x1b\[2;(\d+)R", distinct=False)


def first_size() -> Question:
    """What in-band resizing reports as it is switched on."""
    return Question(b"", rb"\x1b\[48;([1-9]\d*);([1-9]\d*)[\d;:]*t", distinct=False)


def background() -> Question:
    channels = b"/".join([rb"([0-9a-fA-F]{1,4})"] * 3)
    return Question(b"\x1b]11;?\x1b\\", rb"\x1b\]11;(?:rgba?:%s)?.*" % channels)


def rgb_in(answer: re.Match[bytes]) -> tuple[int, int, int] | None:
    """The colour in an answer to `background`, from 0 to 255. None if it is spelled in some other way."""
    if not answer[1]:
        return None
    red, green, blue = (round(int(part, 16) * 255 / (16 ** len(part) - 1)) for part in answer.groups())
    return red, green, blue


def private_mode(number: int) -> Question:
    return Question(b"\x1b[?%d$p" % number, rb"\x1b\[\?%d;(\d+)\$y" % number)


def has_mode(answer: re.Match[bytes]) -> bool:
    """Whether an answer to `private_mode` says on, off or always on. The rest are unknown and always off."""
    return int(answer[1]) in (1, 2, 3)


def kitty_keyboard(*, keeps_cursor: bool) -> Question:
    """st takes this for "restore cursor"."""
    return Question(b"\x1b7\x1b[?u\x1b8" if keeps_cursor else b"\x1b[?u", rb"\x1b\[\?(\d*)u")


def version() -> Question:
    return Question(b"\x1b[>q", rb"\x1bP>\|([^\x1b\a]*).*")


class Inquiry:
    """Questions sent together, which one sentinel ends.

    A multiplexer hands `relayed` questions to the terminal around it, and answers the sentinel by itself. So those
    take a second sentinel with them.
    """

    def __init__(
        self,
        questions: list[Question],
        on_answer: Callable[[], None],
        on_end: Callable[[], None] | None = None,
        *,
        relayed: bool = False,
    ) -> None:
        self._questions = questions
        self._on_answer = on_answer
        self._on_end = on_end
        self.relayed = relayed
        self._sentinels_out = 1 + relayed
        #: Its asker has stopped waiting; late answers are still kept from the program.
        self.abandoned = False

    @property
    def request(self) -> bytes:
        return b"".join(question.request for question in self._questions) + _RELAYED_SENTINEL * self.relayed + SENTINEL

    @property
    def finished(self) -> bool:
        return not self._sentinels_out

    @property
    def owed(self) -> list[Question]:
        """The questions whose answers could be known for what they are at any later time."""
        return [question for question in self._questions if question.distinct and not question.answer]

    def abandon(self) -> None:
        self.abandoned = True

    def claim(self, raw: bytes) -> bool:
        if any(question.claim(raw) for question in self._questions):
            self._on_answer()
            return True
        return False

    def note_sentinel(self) -> None:
        self._sentinels_out -= 1
        if self.finished and self._on_end:
            self._on_end()
        self._on_answer()


class _Sentinels:
    """The inquiries whose sentinel one party has yet to answer, oldest first."""

    def __init__(self, on_drop: Callable[[Inquiry], None]) -> None:
        self.waiting: deque[tuple[float, Inquiry]] = deque(maxlen=_MOST_REMEMBERED)
        self.ever_answered = False
        self._on_drop = on_drop

    def add(self, inquiry: Inquiry, now: float) -> None:
        self.forget_old(now)
        self.waiting.append((now, inquiry))

    def forget_old(self, now: float) -> None:
        """An answer that never came must not claim the answers to later questions."""
        for old in [old for old in self.waiting if now - old[0] > _FORGOTTEN_AFTER_SECONDS and old[1].abandoned]:
            self.waiting.remove(old)
            self._on_drop(old[1])

    def note_answer(self) -> None:
        self.ever_answered = True
        _, inquiry = self.waiting.popleft()
        self._on_drop(inquiry)
        inquiry.note_sentinel()

    def clear(self) -> None:
        while self.waiting:
            self._on_drop(self.waiting.popleft()[1])

    def due(self, patience: float) -> float:
        if not self.waiting:
            return -math.inf
        return self.waiting[-1][0] + (_SLOWEST_ANSWER_SECONDS if self.ever_answered else patience)


class Inquiries:
    """The inquiries that are still out."""

    def __init__(self) -> None:
        self._near, self._far = _Sentinels(self._remember), _Sentinels(self._remember)
        # Questions that were passed over. Their answers may yet come, out of turn or after we gave up.
        self._owed: deque[Question] = deque(maxlen=_MOST_OWED)

    def __len__(self) -> int:
        """How many sentinels are unanswered."""
        return len(self._near.waiting) + len(self._far.waiting)

    @property
    def ever_answered(self) -> bool:
        return self._near.ever_answered

    @property
    def _open(self) -> list[Inquiry]:
        return [inquiry for _, inquiry in (*self._far.waiting, *self._near.waiting)]

    def add(self, inquiry: Inquiry, now: float) -> None:
        self._near.add(inquiry, now)
        if inquiry.relayed:
            self._far.add(inquiry, now)

    def has_room(self, now: float) -> bool:
        self._near.forget_old(now)
        self._far.forget_old(now)
        return len(self) < _MOST_OUT

    def due(self, *, remote: bool) -> float:
        """The time until which an answer may still be on its way. A multiplexer's own link may be remote."""
        near = self._near.due(_REMOTE_ANSWER_SECONDS if remote else _ANSWER_SECONDS)
        return max(near, self._far.due(_REMOTE_ANSWER_SECONDS))

    def abandon_all(self) -> None:
        for inquiry in self._open:
            inquiry.abandon()

    def clear(self) -> None:
        self._near.clear()
        self._far.clear()

    def _remember(self, inquiry: Inquiry) -> None:
        self._owed += [question for question in inquiry.owed if question not in self._owed]

    def may_be_answered_by(self, start: bytes) -> bool:
        """Whether a sequence that starts so could be an answer that somebody waits for. Empty is a control string."""
        awaited = [inquiry.request for inquiry in self._open if not inquiry.abandoned]
        return bool(awaited) and (not start or start[2:3] == b"?" or any(b"[6n" in request for request in awaited))

    def sift(self, events: list[Event]) -> list[Event]:
        """`events` without the answers."""
        if not (self or (self._owed and UnknownEvent in set(map(type, events)))):
            return events
        return [event for event in events if not event.raw[2:] or is_surely_a_key(event) or not self._claim(event)]

    def _claim(self, event: Event) -> bool:
        raw = event.raw
        if not isinstance(event, UnknownEvent | KeyEvent | ResizeEvent) or raw[0] != 0x1B:
            return False
        if ANY_END.fullmatch(raw):
            sentinels = self._far if raw == _RELAYED_ANSWER else self._near
            if is_ours := bool(sentinels.waiting):
                sentinels.note_answer()
            return is_ours
        # A cursor report can look like Shift-F3. From a silent terminal, with nobody waiting, it is the key.
        is_key = not self.ever_answered and isinstance(event, KeyEvent)
        if any(inquiry.claim(raw) for inquiry in self._open if not (is_key and inquiry.abandoned)):
            return True
        return isinstance(event, UnknownEvent) and any(question.claim(raw) for question in self._owed)
