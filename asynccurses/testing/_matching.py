"""Text that a test looks for, and what it is given when that is found."""

from __future__ import annotations

import re
from typing import Any, TypeAlias

#: A group's text, or None if it took no part. As with `re`, a type checker does not insist on a test for None.
Group: TypeAlias = str | Any


class Match:
    """What `App.expect` found: `before` is the text that it passed over, and the groups are an `re.Match`'s."""

    def __init__(self, found: re.Match[str], searched_from: int) -> None:
        self._found, self._searched_from = found, searched_from

    @property
    def before(self) -> str:
        """The text between the last match and this one."""
        return self._found.string[self._searched_from : self._found.start()]

    @property
    def lastindex(self) -> int | None:
        """The number of the last group that matched."""
        return self._found.lastindex

    @property
    def lastgroup(self) -> str | None:
        """The name of the last group that matched."""
        return self._found.lastgroup

    def group(self, *groups: int | str) -> Group:
        """The text of a group, or a tuple for several; with none, the whole match. ``match[group]`` is the same."""
        return self._found.group(*groups)

    def groups(self, default: object = None) -> tuple[Group, ...]:
        """The text of every group, with `default` for those that took no part."""
        return self._found.groups(default)

    def groupdict(self, default: object = None) -> dict[str, Group]:
        """`groups`, for the named ones."""
        return self._found.groupdict(default)

    def __getitem__(self, group: int | str) -> Group:
        return self._found[group]

    def __repr__(self) -> str:
        return f"<Match {self._found[0][:80]!r} after {self.before[-80:]!r}>"


class Words:
    """Text that has no tab, no line end and no blank at either end. It needs no regex, which is slow to compile."""

    def __init__(self, text: str) -> None:
        self._text = text

    def search(self, string: str, pos: int = 0) -> re.Match[str] | None:
        start = string.find(self._text, pos)
        return None if start < 0 else re.compile(f".{{{len(self._text)}}}").match(string, start)


Pattern: TypeAlias = re.Pattern[str] | Words


def _line_pattern(line: str) -> str:
    """A tab is the blanks up to a tab stop. Trailing blanks also match the end of a line, where they cannot be seen."""

    def spelled(text: str) -> str:
        return " {1,8}".join(map(re.escape, text.split("\t")))

    text = line.rstrip(" \t")
    return spelled(text) + (rf"(?:{spelled(line[len(text) :])}| *(?=\n))" if text != line else "")


def as_pattern(wanted: str | re.Pattern[str]) -> Pattern:
    """A regex as it is; text as a terminal would show it."""
    if isinstance(wanted, re.Pattern) and isinstance(wanted.pattern, str):
        return wanted
    if isinstance(wanted, list | tuple):
        raise TypeError("give a str or one regex; for a choice, use a named group for each, and read lastgroup")
    if not isinstance(wanted, str):
        raise TypeError(f"the screen holds text: give a str or a regex compiled from one, not {wanted!r}")
    if "\n" not in wanted and "\t" not in wanted and wanted == wanted.strip(" "):
        return Words(wanted)
    return re.compile("\n".join(map(_line_pattern, wanted.replace("\r\n", "\n").split("\n"))))
