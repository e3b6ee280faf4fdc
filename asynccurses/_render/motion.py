"""The cheapest way to move the cursor."""

from .._memo import Memo
from .abilities import Abilities

#: A coordinate that is not known.
LOST = -1


class Motion:
    def __init__(self, abilities: Abilities) -> None:
        self._abilities = abilities
        #: The command for (from_y, from_x, y, x).
        self.moves = Memo[tuple[int, int, int, int], str](lambda places: self._cheapest(*places), 512)

    def _cheapest(self, from_y: int, from_x: int, y: int, x: int) -> str:
        command = self._abilities.command
        routes: list[tuple[str | None, ...]] = [(command("cup", y, x) or None,)]
        if y == 0 or not routes[0][0]:
            routes.append((command("home") or None, self._down(0, y, True), self._across(0, x)))
        if from_y != LOST:
            carriage_return = None if from_x == LOST and "xenl" not in self._abilities.entry.flags else command("cr")
            routes.append((carriage_return or None, self._down(from_y, y, True), self._across(0, x)))
            routes.append((self._across(from_x, x), self._down(from_y, y, False)))
        return min(("".join(filter(None, route)) for route in routes if None not in route), key=len, default="")

    def _down(self, start: int, end: int, at_margin: bool) -> str | None:
        if start == end:
            return ""
        abilities = self._abilities
        if end < start:
            relative = abilities.repeated("cuu1", "cuu", start - end)
        elif at_margin or abilities.command("cud1") != "\n":
            relative = abilities.repeated("cud1", "cud", end - start)
        else:  # something on the way may turn a newline into CR LF
            relative = abilities.command("cud", end - start)
        return min(filter(None, (relative, abilities.command("vpa", end))), key=len, default=None)

    def _across(self, start: int, end: int) -> str | None:
        if start == end:
            return ""
        abilities = self._abilities
        if start == LOST:
            relative = ""
        elif end < start:
            relative = abilities.repeated("cub1", "cub", start - end)
        elif abilities.command("cuf1") == " ":
            relative = abilities.command("cuf", end - start)
        else:
            relative = abilities.repeated("cuf1", "cuf", end - start)
        return min(filter(None, (relative, abilities.command("hpa", end))), key=len, default=None)
