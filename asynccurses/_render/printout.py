"""Lasting text that waits to be sent."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Iterable, Iterator
from itertools import groupby
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple

from .._cells import clusters
from .._cells.attributes import PAIR
from .._cells.palette import Palette
from .abilities import Abilities
from .painter import PLAIN
from .pens import Pens

if TYPE_CHECKING:
    from .._cells.ansi import Run

#: Beyond this many characters the oldest lines are dropped.
MOST_HELD = 1 << 25
# Runs are cheap to add but dear to keep, so this much of them is spelled out at a time.
_MOST_FRESH = 1 << 17
_COST_OF_A_RUN = 64
# Left for `re` to compile on first use, which most programs never come to.
_UNSAFE = r"[\0-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]"
_SURROGATE = r"[\ud800-\udfff]"
_RETURNS_AND_NEWLINE = r"(?<!\r)\r++\n"
_WRITTEN_OVER = r"(?m)^.*\r"


class Passage(NamedTuple):
    #: It takes the place of the unfinished row before it, as a progress bar's does.
    replaces: bool
    #: The commands for whole lines.
    finished: str
    unfinished: list[Run]


def merged(runs: Iterable[Run]) -> Iterator[Run]:
    return ((attr, "".join(map(itemgetter(1), alike))) for attr, alike in groupby(runs, itemgetter(0)))


def _cost(runs: list[Run]) -> int:
    return sum([len(text) + _COST_OF_A_RUN for _, text in runs])


class Printout:
    def __init__(self, abilities: Abilities, palette: Palette) -> None:
        self._abilities = abilities
        self._palette = palette
        self._pens: Pens | None = None
        self._fresh: list[Run] = []
        self._finished: deque[str] = deque()
        self._unfinished: list[Run] = []
        self._spelled_size = self._dropped = 0
        self._replaces = self._after_return = False
        #: About how much memory the waiting text takes. 0 if there is none.
        self.size = 0
        #: Whether anything has ever been printed.
        self.is_used = False

    def restyle(self) -> None:
        self._pens = None

    # Adding

    def add(self, attr: int, text: str) -> None:
        """Any text. Its controls, but for tab and newline, are shown. An interruption here harms nothing."""
        if not text.rstrip("\n").isprintable():
            text = re.sub(_UNSAFE, lambda control: clusters.visible(control[0]), text)
        if text:
            self.is_used = True
            self._fresh.append((attr, text))
            self.size += len(text) + _COST_OF_A_RUN

    def add_parsed(self, runs: list[Run]) -> None:
        """Runs from `AnsiParser`. What follows a carriage return replaces the line."""
        for attr, run in runs:
            text = run.replace("\b", "")
            if text := text if text.isascii() else re.sub(_SURROGATE, "\ufffd", text):
                self.is_used = True
                self._fresh.append((attr, text))
                self.size += len(text) + _COST_OF_A_RUN
        self.compact()

    def compact(self) -> None:
        """Call it now and then while text is added and none is taken."""
        if self.size - self._spelled_size > _MOST_FRESH:
            self._drop_oldest()
            self._spell_fresh()
            self.size = self._spelled_size + bool(self._dropped)

    def _spell_fresh(self) -> None:
        fresh, self._fresh = self._fresh, []
        lines: list[str] = []
        for attr, text in merged(fresh):
            if self._after_return or "\r" in text:
                text = self._without_returns(text, is_first_line=not (lines or self._finished or self._dropped))
            whole, newline, rest = text.rpartition("\n")
            if newline:
                lines.append(self.spelled([*self._take_unfinished(), (attr, whole + newline)]))
            if rest:
                self._unfinished.append((attr, rest))
                self._spelled_size += len(rest) + _COST_OF_A_RUN
        if lines:
            self._finished.append("".join(lines))
            self._spelled_size += len(self._finished[-1])

    def _without_returns(self, text: str, *, is_first_line: bool) -> str:
        text = re.sub(_RETURNS_AND_NEWLINE, "\n", "\r" * self._after_return + text)
        self._after_return, text = text.endswith("\r"), text.rstrip("\r")
        if re.match(_WRITTEN_OVER, text):
            self._take_unfinished()
            self._replaces |= is_first_line
        return re.sub(_WRITTEN_OVER, "", text)

    def _take_unfinished(self) -> list[Run]:
        runs, self._unfinished = self._unfinished, []
        self._spelled_size -= _cost(runs)
        return runs

    def _drop_oldest(self) -> None:
        while self._spelled_size > MOST_HELD and self._finished:
            lines = self._finished.popleft()
            self._spelled_size -= len(lines)
            self._dropped += lines.count("\n")
        if self._spelled_size > MOST_HELD and self._take_unfinished():
            self._dropped += 1

    # Taking

    def take(self) -> Passage:
        self._spell_fresh()
        if self._dropped:
            self._finished.appendleft(f"[asynccurses: too much output was waiting; lines dropped: {self._dropped}]\r\n")
        passage = Passage(self._replaces, "".join(self._finished), self._take_unfinished())
        self._finished.clear()
        self.size, self._spelled_size, self._dropped, self._replaces = 0, 0, 0, False
        return passage

    def take_plainly(self) -> str:
        """The commands that write it all at the cursor."""
        if not self.size:
            return ""
        replaces, finished, unfinished = self.take()
        return ("\r" + self._abilities.command("el")) * replaces + finished + self.spelled(unfinished)

    def spelled(self, runs: list[Run]) -> str:
        """The commands for runs, from and to the plain look. No look is on at a newline, where it would fill a row."""
        commands, encoding = [], self._abilities.encoding
        for attr, text in runs:
            if encoding != "utf-8":
                text = text.encode(encoding, "replace").decode(encoding)
            if attr:
                on, off = self._switch(attr)
                commands.append("\r\n".join([line and on + line + off for line in text.split("\n")]))
            else:
                commands.append(text.replace("\n", "\r\n"))
        return "".join(commands)

    def _switch(self, attr: int) -> tuple[str, str]:
        pens = self._pens = self._pens or Pens(self._abilities, self._palette)
        if attr & PAIR:  # it may have been redefined
            pens.forget()
        return pens.change(PLAIN, attr), pens.change(attr, PLAIN)
