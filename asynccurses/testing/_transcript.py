"""The text that the main screen has shown, and how much of it the test has used up."""

import re
from collections import deque
from itertools import chain, repeat

from ._matching import Match, Pattern

DEFAULT_LIMIT = 50_000_000
_TRAILING_BLANKS = re.compile(r"(?<! ) ++$", re.MULTILINE)


class _Backlog:
    """Text that grows at the end, and loses its beginning when it is over the limit."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._pieces: deque[str] = deque()
        #: Characters since the very beginning: up to the first that is still here, and in all.
        self.start = self.end = 0

    def add(self, text: str) -> None:
        self._pieces.append(text)
        self.end += len(text)
        while self.end - self.start > self._limit:
            first, excess = self._pieces.popleft(), self.end - self.start - self._limit
            if len(first) > excess:
                self._pieces.appendleft(first[excess:])
            self.start += min(len(first), excess)

    def since(self, place: int) -> str:
        pieces, missing = [], self.end - place
        for piece in reversed(self._pieces):
            if missing <= 0:
                break
            pieces.append(piece[-missing:])
            missing -= len(piece)
        return "".join(reversed(pieces))


def _unused_part(line: str, used: str) -> str:
    text, mark = line.removesuffix("\n"), used.removesuffix("\n")
    rest = "" if mark.startswith(text) else text.removeprefix(mark)
    return rest + line[len(text) :] if rest or mark == used else ""


class Transcript:
    """Lines that have left the screen are final. Those on it may still be rewritten, as a progress bar is.

    So what `expect` has used up is a place in the first kind, and for each line of the second kind the text
    that was used: a line that now says something else is new.
    """

    def __init__(self, limit: int) -> None:
        if limit < 1:
            raise ValueError(f"max_transcript is a number of characters, and must be positive, not {limit}")
        self._limit = limit
        self._final = _Backlog(limit)
        self._live = [""]
        self._used_final = 0
        self._used_live: list[str] = []
        #: The unused ends of lines that were partly used when they became final.
        self._left_over = ""
        #: The character before the unused text, by which a regex can tell the start of a line or a word.
        self._last_used = ""
        #: What is searched and from where. It is kept, so that many matches in one long output take linear time.
        self._search: tuple[str, int] | None = None
        self._recent = 0

    def scrolled_off(self, lines: str) -> None:
        if " \n" in lines:
            lines = _TRAILING_BLANKS.sub("", lines)
        *marked, rest = lines.split("\n", len(self._used_live))
        if marked:
            self._left_over += "".join(self._unused_parts([line + "\n" for line in marked]))
            self._used_final = self._final.end + len(lines) - len(rest)
            del self._used_live[: len(marked)]
        self._final.add(lines)
        self._search = None

    def erased(self) -> None:
        """The screen's lines stay as they were last shown."""
        if lines := "\n".join(self._live).rstrip():
            self.scrolled_off(lines + "\n")
        self._live, self._used_live, self._search = [""], [], None
        self._last_used = self._last_used and "\n"

    def shows(self, lines: list[str]) -> None:
        if lines != self._live:
            self._live, self._search = lines, None

    @property
    def overflow(self) -> str | None:
        if not self._final.start:
            return None
        return (
            f"the transcript has passed its limit of {self._limit:,} characters, and its first "
            f"{self._final.start:,} are gone; give a larger max_transcript"
        )

    @property
    def text(self) -> str:
        if self.overflow:
            raise AssertionError(self.overflow)
        return self._final.since(0) + "\n".join(line.rstrip(" ") for line in self._live)

    # What `expect` has not used

    def _live_lines(self) -> list[str]:
        return [*(line + "\n" for line in self._live[:-1]), self._live[-1]]

    def _unused_parts(self, lines: list[str]) -> list[str]:
        marks = zip(lines, chain(self._used_live, repeat("")), strict=False)
        parts = ["" if line == used else _unused_part(line, used) for line, used in marks]
        if self._last_used and not self._left_over and self._used_final == self._final.end:
            for line, part in zip(lines, parts, strict=True):
                if part:
                    self._last_used = line[-len(part) - 1] if len(part) < len(line) else "\n"
                    break
        return parts

    def _searched(self) -> tuple[str, int]:
        if not self._search:
            parts = self._unused_parts(self._live_lines())
            text = "".join([self._last_used, self._left_over, self._final.since(self._used_final), *parts])
            self._search = text, len(self._last_used)
        return self._search

    @property
    def unused(self) -> str:
        text, place = self._searched()
        return text[place:]

    @property
    def has_scrolled(self) -> bool:
        """Whether some of the unused text has left the screen."""
        return self._used_final < self._final.end

    def find(self, pattern: Pattern) -> re.Match[str] | None:
        if self._used_final < self._final.start:
            raise AssertionError(self.overflow)
        return pattern.search(*self._searched())

    def use_up(self, found: re.Match[str]) -> Match:
        """`found` is what `find` has just given."""
        (text, start), end = self._searched(), found.end()
        count, self._last_used = end - start, text[end - 1] if end else ""
        left_over, self._left_over = self._left_over, self._left_over[count:]
        final = min(max(count - len(left_over), 0), self._final.end - self._used_final)
        self._used_final += final
        self._search = text, end
        if (count := count - len(left_over) - final) > 0:
            self._use_live(count)
        return Match(found, start)

    def _use_live(self, count: int) -> None:
        marks = self._used_live
        for y, line in enumerate(self._live_lines()):
            if y == len(marks):
                marks.append("")
            if line != marks[y] and (part := _unused_part(line, marks[y])):
                marks[y] = line[: len(line) - len(part) + count]
                if (count := count - len(part)) <= 0:
                    return

    # What has scrolled off since the last wait or input

    @property
    def recent(self) -> str:
        return self._final.since(self._recent)

    def forget_recent(self, but: int = 0) -> None:
        """All except the last `but` characters."""
        self._recent = self._final.end - but
