"""The cheapest way to move the cursor."""

from typing import Final, final

from .abilities import Abilities

#: A coordinate that is not known.
LOST: Final = -1
_MOST_REMEMBERED: Final = 1024
_MOST_LATELY: Final = 256
_SHORTEST_ABSOLUTE: Final = len("\x1b[1;3H")


@final
class Motion:
    def __init__(self, abilities: Abilities, floats: bool) -> None:
        """On a screen that `floats`, no row can be named: it can only be reached from another."""
        self._floats = floats
        self._abilities = abilities
        entry = abilities.entry
        self._has_ansi_cup = entry.strings.get("cup") == b"\x1b[%i%p1%d;%p2%dH"
        self._returns_from_margin = "xenl" in entry.flags or floats
        self._return = abilities.command("cr")
        # Most moves are to the next row's start, and nothing beats this.
        self._new_line = "\r\n" if (self._return, abilities.command("cud1")) == ("\r", "\n") else ""
        # A program that updates fields makes the same moves again. Others make too many to remember, of few steps.
        self._lately: dict[tuple[int, int, int, int], str] = {}
        self._downs: dict[tuple[int, int, bool], str | None] = {}
        self._acrosses: dict[int, str | None] = {}

    def cheapest(self, from_y: int, from_x: int, y: int, x: int) -> str:
        """Empty if there is no way."""
        can_return = from_x != LOST or self._returns_from_margin
        if x == 0 and y == from_y + 1 and y and from_x and can_return and self._new_line:
            return self._new_line
        if (
            y == from_y
            and x > 1
            and self._has_ansi_cup
            and (way := self._across(from_x, x))
            and len(way) <= _SHORTEST_ABSOLUTE
        ):
            return way
        key = from_y, from_x, y, x
        way = self._lately.get(key)
        if way is None:
            if len(self._lately) >= _MOST_LATELY:
                self._lately.clear()
            way = self._lately[key] = self._search(from_y, from_x, y, x, can_return)
        return way

    def _search(self, from_y: int, from_x: int, y: int, x: int, can_return: bool) -> str:
        best = "" if self._floats else self._absolute(y, x)
        if from_y == LOST:
            return best
        if self._return and can_return:
            best = _shorter(best, self._return, self._down(from_y, y, True), self._across(0, x))
        return _shorter(best, self._across(from_x, x), self._down(from_y, y, False), "")

    def _absolute(self, y: int, x: int) -> str:
        best = f"\x1b[{y + 1};{x + 1}H" if self._has_ansi_cup else self._abilities.command("cup", y, x)
        if y == 0 or not best:
            return _shorter(best, self._abilities.command("home") or None, self._down(0, y, True), self._across(0, x))
        return best

    def _down(self, start: int, end: int, at_margin: bool) -> str | None:
        if start == end:
            return ""
        key = start, end, at_margin
        if key in self._downs:
            return self._downs[key]
        abilities = self._abilities
        if end < start:
            relative = abilities.repeated("cuu1", "cuu", start - end)
        elif at_margin or abilities.command("cud1") != "\n":
            relative = abilities.repeated("cud1", "cud", end - start)
        else:  # something on the way may turn a newline into CR LF
            relative = abilities.command("cud", end - start)
        if len(self._downs) >= _MOST_REMEMBERED:
            self._downs.clear()
        absolute = "" if self._floats else abilities.command("vpa", end)
        way = self._downs[key] = _shorter(relative, absolute or None, "", "") or None
        return way

    def _across(self, start: int, end: int) -> str | None:
        if start == end:
            return ""
        key = start << 20 | end
        if key in self._acrosses:
            return self._acrosses[key]
        abilities = self._abilities
        if start == LOST:
            relative = ""
        elif end < start:
            relative = abilities.repeated("cub1", "cub", start - end)
        elif abilities.command("cuf1") == " ":
            relative = abilities.command("cuf", end - start)
        else:
            relative = abilities.repeated("cuf1", "cuf", end - start)
        if len(self._acrosses) >= _MOST_REMEMBERED:
            self._acrosses.clear()
        way = self._acrosses[key] = _shorter(relative, abilities.command("hpa", end) or None, "", "") or None
        return way


def _shorter(best: str, first: str | None, second: str | None, third: str | None) -> str:
    """A route of three steps, if it has them all and beats the best so far."""
    if first is None or second is None or third is None:
        return best
    return first + second + third if not best or len(first) + len(second) + len(third) < len(best) else best
